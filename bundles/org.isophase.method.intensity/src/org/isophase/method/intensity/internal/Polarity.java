package org.isophase.method.intensity.internal;

import java.util.stream.DoubleStream;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.model.Models;
import org.isophase.registration.model.Regularisers;
import org.isophase.registration.optimise.Schedule;
import org.isophase.registration.problem.Problem;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Tells whether two scans have unlike contrasts: whether some edges darken in one where they
 * brighten in the other. Within one contrast, gradients oppose each other only by noise or
 * misalignment, and are then no more parallel than any two directions.
 */
final class Polarity {
  /** Edges are first brought together on levels up to so many voxels across. */
  private static final int ALIGNED_ACROSS = 48;

  /** So many steps on each level bring them close enough. */
  private static final int ROUGH_STEPS = 4;

  /** They are then looked at on a level of about so many voxels. */
  private static final double VOXELS = 4e5;

  /** The share of all agreement that inverted edges must have beyond chance. */
  private static final double INVERTED = 0.02;

  /** A wrong fit pairs some unlike edges too, but leaves them less parallel than this. */
  private static final double PARALLEL = 0.13;

  /** Inverted edges show on coarse levels even before they are aligned, and by more than this. */
  private static final double SUSPECT = 0.01;

  /**
   * The gradients that oppose each other.
   *
   * @param share their part, beyond chance, in the agreement of all gradients
   * @param parallel 0 if they meet at random angles, and 1 if they are exactly opposite
   */
  private record Opposed(double share, double parallel) {}

  private Polarity() {}

  static boolean isInverted(RegistrationRequest pair, Monitor monitor) {
    int across = ALIGNED_ACROSS * (pair.dimension() == 2 ? 2 : 1);
    Workers workers = monitor.workers();
    if (DoubleStream.of(pair.spacingFor(across / 2), pair.spacingFor(across))
        .allMatch(spacing -> opposed(pair, pair.initial(), spacing, workers).share() < SUSPECT)) {
      return false;
    }
    // A fit that minds the signs of edges would move inverted ones apart.
    Transform rough =
        Schedule.coarseToFine()
            .from(20)
            .to(across)
            .withSteps(ROUGH_STEPS)
            .fit(
                Problem.of(pair, Metrics.edgeCorrelation()),
                Models.field(Regularisers.learntSpectrum()),
                monitor);
    double spacing =
        Math.max(
            pair.finestSpacing(),
            Math.pow(pair.fixed().grid().volume() / VOXELS, 1.0 / pair.dimension()));
    Opposed found = opposed(pair, rough, spacing, workers);
    return found.share() > INVERTED && found.parallel() > PARALLEL;
  }

  private static Opposed opposed(
      RegistrationRequest pair, Transform fixedToMoving, double spacing, Workers workers) {
    ScalarImage fixed = pair.fixed().pyramid().isotropic(spacing, workers);
    ScalarImage moving =
        new Resampler(fixed.grid(), fixedToMoving, Interpolation.LINEAR)
            .resample(pair.movingLevel(spacing, workers), Float.NaN, workers);
    return opposed(fixed, moving);
  }

  /** Agreement is measured by normalised gradient fields (Haber and Modersitzki, 2006). */
  private static Opposed opposed(ScalarImage fixed, ScalarImage moving) {
    Shape shape = fixed.grid().shape();
    int margin = shape.stride(shape.rank() - 1);
    float[] a = fixed.values();
    float[] b = moving.values();
    // For each voxel: |∇f|², |∇m|² and ∇f·∇m.
    float[][] products = new float[3][a.length];
    for (int axis = 0; axis < shape.rank(); axis++) {
      for (int i = margin, stride = shape.stride(axis); i < a.length - margin; i++) {
        float f = a[i + stride] - a[i - stride];
        float m = b[i + stride] - b[i - stride];
        products[0][i] += f * f;
        products[1][i] += m * m;
        products[2][i] += f * m;
      }
    }
    double typicalFixed = mean(products[0]);
    double typicalMoving = mean(products[1]);
    double excess = 0;
    double possible = Double.MIN_NORMAL;
    double total = Double.MIN_NORMAL;
    for (int i = 0; i < a.length; i++) {
      double strength = products[0][i] * products[1][i];
      if (strength > 0) {
        double weight = 1 / ((products[0][i] + typicalFixed) * (products[1][i] + typicalMoving));
        double agreement = weight * products[2][i] * products[2][i];
        total += agreement;
        if (products[2][i] < 0) {
          double chance = weight * strength / shape.rank();
          excess += agreement - chance;
          possible += weight * strength - chance;
        }
      }
    }
    return new Opposed(excess / total, excess / possible);
  }

  private static double mean(float[] values) {
    double sum = 0;
    int count = 0;
    for (float value : values) {
      if (!Float.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / Math.max(1, count);
  }
}
