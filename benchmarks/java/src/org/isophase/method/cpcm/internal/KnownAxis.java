package org.isophase.method.cpcm.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * Bican and Flusser's figure 3: one step of each estimator about a known axis. It shares the
 * method's package to reach that step.
 */
public final class KnownAxis {
  private static final int TRIALS = 8;

  /** The signal to noise in decibels, and the displacement of the axis in voxels. */
  private static final double[][] CONDITIONS = {
    {10, 0}, {-10, 0}, {-20, 0}, {-30, 0}, {-40, 0}, {30, 0}, {30, 2}, {30, 5}, {30, 10}, {30, 20}
  };

  private KnownAxis() {}

  /**
   * Takes a file of little-endian floats and its three lengths. Prints each condition and the two
   * estimators' mean errors, first as published and then with our defaults.
   */
  public static void main(String[] arguments) throws IOException {
    Workers workers = Workers.of(Runtime.getRuntime().availableProcessors());
    Grid grid = Grid.of(Stream.of(arguments).skip(1).mapToInt(Integer::parseInt).toArray());
    var head =
        new ScalarImage(
            grid,
            new Samples(PixelType.FLOAT32, Files.readAllBytes(Path.of(arguments[0])))
                .toFloats(1, 0, workers));
    Scan fixed = Scan.of(head, workers);
    var content = Content.of(fixed, fixed.extent() / 20, workers);
    AffineTransform still = AffineTransform.identity(3);
    var random = new SplittableRandom(1);
    for (double[] condition : CONDITIONS) {
      double[] errors = new double[4];
      for (int trial = 0; trial < TRIALS; trial++) {
        double[] pivot =
            Vectors.plus(
                content.centre(),
                Rotations.of(0, 0, random.nextDouble(2 * Math.PI)).apply(condition[1], 0, 0));
        AffineTransform truth =
            Rotations.of(0, 0, random.nextDouble(2 * Math.PI)).taking(pivot, pivot);
        ScalarImage moving =
            new Resampler(grid, truth.inverse(), Interpolation.LINEAR).resample(head, 0, workers);
        double sigma =
            head.tensor().norm() / Math.sqrt(grid.shape().size()) / Math.pow(10, condition[0] / 20);
        for (int i = 0; i < moving.values().length; i++) {
          moving.values()[i] += (float) (sigma * random.nextGaussian());
        }
        var request = RegistrationRequest.of(fixed, Scan.of(moving, workers), Model.RIGID);
        int column = 0;
        for (boolean published : new boolean[] {true, false}) {
          var level =
              new CpcmLevel(
                  request.withSettings(request.settings().with(CpcmMethod.PUBLISHED, published)),
                  content,
                  64,
                  workers);
          for (Cylinder.Estimator estimator : Cylinder.Estimator.values()) {
            AffineTransform found =
                new Cylinder(level, still, estimator, workers).update(still, false, workers);
            errors[column++] +=
                Math.toDegrees(Vectors.length(Rotations.vectorOf(found.then(truth.inverse()))))
                    / TRIALS;
          }
        }
      }
      System.out.printf(
          Locale.ROOT,
          "%f %f %f %f %f %f%n",
          condition[0],
          condition[1],
          errors[0],
          errors[1],
          errors[2],
          errors[3]);
    }
  }
}
