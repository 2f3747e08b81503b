package org.isophase.testkit;

import org.isophase.image.Transform;

/**
 * A smooth deformation given by a formula: each coordinate moves by a sine of the next one. It
 * never folds while the amplitude is below a sixth of the wavelength.
 */
public record Wave(int dimension, double amplitude, double wavelength) implements Transform {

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
