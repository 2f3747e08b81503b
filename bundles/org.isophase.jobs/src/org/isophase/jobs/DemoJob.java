package org.isophase.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Staging;
import org.isophase.tensor.Workers;

/**
 * A sample scan, moved by a known amount and registered back.
 *
 * @param error the mean distance between true and found places of the image's corners, in
 *     millimetres
 */
public record DemoJob(Registration registration, Motion truth, double error) {
  private static final String FIXED = "fixed.nii.gz";
  private static final String MOVING = "moving.nii.gz";
  private static final double[] SHIFT = {12.3, -7.6, 5.1};
  private static final double[] TURN =
      Vectors.times(Vectors.unit(new double[] {1, -2, 2}), Math.toRadians(130));

  /** The noise of an ordinary scan, as a share of the brightest tissue. */
  private static final double NOISE = 0.02;

  /** Leaves both scans and the result in a folder. */
  public static DemoJob run(Path folder, boolean force, Session session) throws InputException {
    Destination destination =
        ResultFolder.destination(folder, List.of(FIXED, MOVING), List.of(sample()), force, session);
    try (Staging staging = Staging.open(destination)) {
      List<Path> scans = stage(staging, session);
      Registration registration =
          RegisterJob.register(RegisterOptions.of(scans.get(0), scans.get(1)), session);
      ResultFolder.write(registration, staging, session);
      staging.commit();
      Grid grid = registration.fixed().image().grid();
      AffineTransform truth = truth(grid);
      double error =
          grid.corners().stream()
              .mapToDouble(
                  x -> Vectors.distance(truth.apply(x), registration.fixedToMoving().apply(x)))
              .average()
              .orElseThrow();
      return new DemoJob(registration, Motion.of(truth, grid.centre()), error);
    }
  }

  /** Writes only the fixed and the moving scan, over earlier ones, and returns them. */
  public static List<Path> scans(Path folder, Session session) throws InputException {
    try (Staging staging =
        Staging.open(
            new Destination(
                folder, folder.toAbsolutePath(), List.of(FIXED, MOVING), List.of(), true))) {
      stage(staging, session);
      staging.commit();
    }
    return List.of(folder.resolve(FIXED), folder.resolve(MOVING));
  }

  private static Path sample() {
    return Path.of(System.getProperty("isophase.home", ""), "samples", "colin27-2mm.nii.gz");
  }

  private static AffineTransform truth(Grid grid) {
    return Rotations.of(TURN).taking(grid.centre(), Vectors.plus(grid.centre(), SHIFT));
  }

  private static List<Path> stage(Staging staging, Session session) throws InputException {
    Workers workers = session.workers();
    FormatContext context = session.formatContext();
    ScalarImage head =
        session.formats().readImage(sample(), context).image().brightness(0, workers);
    ScalarImage moved =
        new Resampler(head.grid(), truth(head.grid()).inverse(), Interpolation.CUBIC)
            .resample(head, 0, workers);
    ImageFormat format = session.formats().imageWriter(Path.of(FIXED));
    return List.of(
        staging.write(FIXED, file -> format.write(scanned(head, 1, workers), file, context)),
        staging.write(MOVING, file -> format.write(scanned(moved, 2, workers), file, context)));
  }

  private static Image scanned(ScalarImage clean, long seed, Workers workers) {
    double sigma = NOISE * Intensities.of(clean.values()).high();
    var random = new SplittableRandom(seed);
    float[] values = clean.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) Math.abs(values[i] + sigma * random.nextGaussian());
    }
    return Image.of(new ScalarImage(clean.grid(), values), PixelType.INT16, workers);
  }
}
