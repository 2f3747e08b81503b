package org.isophase.registration.model;

import org.isophase.image.Grid;

/** The built-in regularisers. */
public final class Regularisers {
  private Regularisers() {}

  /** A weight times the squared gradient, which spreads motion evenly. */
  public static Regulariser diffusion(double weight) {
    return of(new Diffusion(weight));
  }

  /**
   * A weight times the gradient's size. A jump costs no more than a ramp of its height, so organs
   * may slide and walls may thicken.
   */
  public static Regulariser totalVariation(double weight) {
    return of(new TotalVariation(weight));
  }

  /** Any penalty on the gradient of a field that has a free step at every cell. */
  public static Regulariser of(Penalty penalty) {
    return (scan, stiffness) -> {
      Grid one = scan.resized(scan.shape().map(_ -> 1), scan.spacings());
      return new LatticeField(one, new float[one.dimension()][1], penalty, stiffness);
    };
  }

  /** A smooth field, whose expected size at each wavelength is learnt from the pair. */
  public static Regulariser learntSpectrum() {
    return SpectralField::new;
  }

  record Diffusion(double weight) implements Penalty {
    @Override
    public double cost(double squaredGradient) {
      return weight * squaredGradient;
    }

    @Override
    public double derivative(double squaredGradient) {
      return weight;
    }
  }

  record TotalVariation(double weight) implements Penalty {
    /** Below this strain the cost is a parabola, so that slight change is not flattened. */
    private static final double CORNER = 0.02;

    @Override
    public double cost(double squaredGradient) {
      return weight * Math.sqrt(squaredGradient + CORNER * CORNER);
    }

    @Override
    public double derivative(double squaredGradient) {
      return weight / 2 / Math.sqrt(squaredGradient + CORNER * CORNER);
    }
  }
}
