package org.isophase.testkit;

import org.isophase.image.Transform;

/**
 * A smooth deformation given by a formula: each coordinate moves by a sine of the next one. It
 * never folds while the amplitude is below a sixth of the wavelength.
 */
public final class Wave implements Transform {
  private final int dimension;
  private final double amplitude;
  private final double wavelength;

  /** Makes a deformation that moves each coordinate by up to an amplitude. */
  public Wave(int dimension, double amplitude, double wavelength) {
    this.dimension = dimension;
    this.amplitude = amplitude;
    this.wavelength = wavelength;
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public void apply(double[] point, double[] result) {
    for (int axis = 0; axis < dimension; axis++) {
      result[axis] =
          point[axis]
              + amplitude
                  * Math.sin(2 * Math.PI * point[(axis + 1) % dimension] / wavelength + axis);
    }
  }
}
