package org.isophase.testkit;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/** Shorthands for putting a known motion to a method and scoring its answer. */
public final class Trials {
  private Trials() {}

  /** A rotation about a grid's centre and a shift, of given sizes, in seeded directions. */
  public static AffineTransform motion(Grid grid, double degrees, double distance, long seed) {
    var random = new SplittableRandom(seed);
    double[] axis =
        Vectors.unit(
            DoubleStream.generate(random::nextGaussian)
                .limit(grid.dimension() == 2 ? 1 : 3)
                .toArray());
    double[] direction =
        Vectors.unit(DoubleStream.generate(random::nextGaussian).limit(grid.dimension()).toArray());
    return Rotations.of(Vectors.times(axis, Math.toRadians(degrees)))
        .taking(grid.centre(), Vectors.plus(grid.centre(), Vectors.times(direction, distance)));
  }

  /** A request for two unmasked images. */
  public static RegistrationRequest request(ScalarImage fixed, ScalarImage moving, Model model) {
    return RegistrationRequest.of(
        Scan.of(fixed, Workers.SERIAL), Scan.of(moving, Workers.SERIAL), model);
  }

  /** A request for a phantom and its moved copy on one grid, each with its own noise. */
  public static RegistrationRequest request(
      Phantom phantom, Grid grid, AffineTransform fixedToMoving, double noise, Model model) {
    return request(
        phantom.on(grid, noise, 1), phantom.moved(fixedToMoving).on(grid, noise, 2), model);
  }

  /**
   * The mean distance between where two transforms take the points halfway from a grid's centre to
   * its corners.
   */
  public static double error(Transform truth, Transform found, Grid grid) {
    return grid.corners().stream()
        .map(corner -> Vectors.times(Vectors.plus(corner, grid.centre()), 0.5))
        .mapToDouble(point -> Vectors.distance(truth.apply(point), found.apply(point)))
        .average()
        .orElseThrow();
  }

  /**
   * The mean distance between where two transforms take seeded points in the middle three fifths of
   * a grid.
   */
  public static double fieldError(Transform truth, Transform found, Grid grid) {
    var random = new SplittableRandom(1);
    return Stream.generate(
            () ->
                grid.indexToPhysical()
                    .apply(
                        Arrays.stream(grid.shape().lengths())
                            .mapToDouble(length -> length * random.nextDouble(0.2, 0.8))
                            .toArray()))
        .limit(500)
        .mapToDouble(point -> Vectors.distance(truth.apply(point), found.apply(point)))
        .average()
        .orElseThrow();
  }
}
