package org.isophase.registration.graph;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;

/**
 * Takes an image's pixels to the space that all share: x ↦ linear · x + origin + lens(x). It has
 * three axes, and a picture is one pixel deep.
 *
 * @param linear row by row
 */
public record Pose(double[] linear, double[] origin, Lens lens) implements Transform, Serializable {
  /** The coordinates of a point. */
  public static final int AXES = 3;

  private static final double[] UNIT = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  /** Each step towards a lens's inverse leaves a few hundredths of the error. */
  private static final int STEPS = 4;

  private record Inverse(AffineTransform affine, Lens lens) implements Transform {
    @Override
    public int dimension() {
      return AXES;
    }

    @Override
    public void apply(double[] point, double[] result) {
      affine.apply(point, result);
      for (int step = 0; !lens.isNone() && step < STEPS; step++) {
        affine.apply(
            new double[] {
              point[0] - lens.move(result, 0), point[1] - lens.move(result, 1), point[2]
            },
            result);
      }
    }
  }

  /** The pose of an image whose first pixel lies at a point. */
  public static Pose at(double... origin) {
    return new Pose(UNIT.clone(), Arrays.copyOf(origin, AXES), Lens.NONE);
  }

  /** The pose with a linear transform of two or three dimensions. */
  public static Pose of(AffineTransform transform) {
    AffineTransform full = transform.withDimension(AXES);
    return new Pose(full.linear(), full.offset(), Lens.NONE);
  }

  /** Whether it only shifts. */
  public boolean isShift() {
    return Arrays.equals(linear, UNIT) && lens.isNone();
  }

  /** This pose with another origin. */
  public Pose withOrigin(double[] other) {
    return new Pose(linear, other, lens);
  }

  /** All but the lens. */
  public AffineTransform affine() {
    return AffineTransform.of(linear, origin);
  }

  /** Takes a point of the shared space, in or near the image, to the image. */
  public Transform inverse() {
    return new Inverse(affine().inverse(), lens);
  }

  @Override
  public int dimension() {
    return AXES;
  }

  @Override
  public void apply(double[] point, double[] result) {
    for (int k = 0, row = 0; k < AXES; k++, row += AXES) {
      result[k] =
          origin[k]
              + linear[row] * point[0]
              + linear[row + 1] * point[1]
              + linear[row + 2] * point[2]
              + (k < 2 ? lens.move(point, k) : 0);
    }
  }

  /**
   * The least or the greatest coordinates of an image's corners and of the middles of its sides.
   *
   * @param size its three lengths
   * @param choice such as {@code Math::min}
   */
  public double[] bound(int[] size, DoubleBinaryOperator choice) {
    double[] bound = apply(new double[AXES]);
    for (int i = 0; i < 18; i++) {
      double[] point =
          apply(
              i % 3 * (size[0] - 1) / 2.0,
              i / 3 % 3 * (size[1] - 1) / 2.0,
              i < 9 ? 0 : size[2] - 1);
      Arrays.setAll(bound, k -> choice.applyAsDouble(bound[k], point[k]));
    }
    return bound;
  }
}
