package org.isophase.registration.search;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.registration.optimise.SamplePoints;

/**
 * An even, repeatable spread of poses. Any first part of the sequence is spread evenly too. The
 * moving points are in the moving scan's own space.
 */
record StartPoses(RegistrationRequest request, SamplePoints fixed, SamplePoints moving) {
  /**
   * Steps along which three coordinates never line up: the inverse powers of the root of x⁴ = x +
   * 1.
   */
  private static final double[] STRIDES = {
    0.8191725133961645, 0.6710436067037893, 0.5497004779019703
  };

  private static final int NEARBY = 12;
  private static final int CENTRED = 600;

  /** The nearby starts turn by this share of the others' angles: up to 30 degrees. */
  private static final double NEARBY_TURN = 1 / 6.0;

  /**
   * The first starts stay near the headers' orientation, and the next turn the scans about their
   * common centre. Later ones put the fixed centre elsewhere in the moving scan, for scans that
   * overlap in part; one in four of those does not turn.
   */
  AffineTransform get(int index) {
    int n = request.dimension();
    boolean turning = request.model() != Model.TRANSLATION;
    boolean centred =
        index == 0 || turning && index >= NEARBY && index < (n == 2 ? 4 * NEARBY : CENTRED);
    double[] target = moving.centre().clone();
    if (!centred) {
      var random = new SplittableRandom(index);
      int point = random.nextInt(moving.count());
      double reach = random.nextDouble(index < NEARBY ? 0.4 : 1);
      for (int axis = 0; axis < n; axis++) {
        target[axis] += reach * moving.offsets()[3 * point + axis];
      }
    }
    AffineTransform turn =
        !turning || index == 0 || !centred && index % 4 == 0
            ? AffineTransform.identity(n)
            : rotation(index, n);
    if (index < NEARBY) {
      turn = Rotations.of(Vectors.times(Rotations.vectorOf(turn), NEARBY_TURN));
    }
    return turn.then(request.initial())
        .taking(Arrays.copyOf(fixed.centre(), n), Arrays.copyOf(target, n));
  }

  private static AffineTransform rotation(int index, int dimension) {
    if (dimension == 2) {
      return Rotations.of(Math.PI * (Math.sqrt(5) - 1) * index);
    }
    // Shoemake's map takes even points of the cube to even rotations.
    double share = index * STRIDES[0] % 1;
    double first = 2 * Math.PI * index * STRIDES[1];
    double second = 2 * Math.PI * index * STRIDES[2];
    double a = Math.sqrt(1 - share);
    double b = Math.sqrt(share);
    return Rotations.ofQuaternion(
        a * Math.cos(first), a * Math.sin(first), b * Math.cos(second), b * Math.sin(second));
  }
}
