package org.isophase.testkit;

import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/** Shorthands for putting a known motion to a method and scoring its answer. */
public final class Trials {
  private Trials() {}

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
}
