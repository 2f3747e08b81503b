package org.isophase.engine;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;

/**
 * A linear transform in everyday terms.
 *
 * @param shift how far it moves a centre; a fourth component is seconds
 * @param rotation in degrees: one angle in the plane, the axis times the angle in space
 * @param scale the mean factor on lengths
 */
public record Motion(double[] shift, double[] rotation, double scale) {
  /** Describes a transform about a centre. */
  public static Motion of(AffineTransform transform, double[] centre) {
    AffineTransform spatial = transform.withDimension(Math.min(3, transform.dimension()));
    return new Motion(
        Vectors.minus(transform.apply(centre), centre),
        Vectors.times(Rotations.vectorOf(spatial), 180 / Math.PI),
        Math.pow(Math.abs(spatial.determinant()), 1.0 / spatial.dimension()));
  }

  /** The angle turned, with its sign in the plane. */
  public double degrees() {
    return rotation.length == 1 ? rotation[0] : Vectors.length(rotation);
  }

  /**
   * A line such as "shift (1.000, -2.500) mm, rotation 10.000 degrees". Parts that are absent are
   * left out.
   */
  public String describe(String unit) {
    String text = "shift " + tuple(Arrays.copyOf(shift, Math.min(3, shift.length))) + " " + unit;
    if (shift.length > 3) {
      text += " and " + rounded(shift[3]) + " s";
    }
    if (Math.abs(degrees()) > 1e-9) {
      text +=
          ", rotation "
              + rounded(degrees())
              + " degrees"
              + (rotation.length == 1 ? "" : " about " + tuple(Vectors.unit(rotation)));
    }
    return Math.abs(scale - 1) > 1e-6
        ? text + String.format(Locale.ROOT, ", scale %.4f", scale)
        : text;
  }

  private static String tuple(double[] values) {
    return Arrays.stream(values)
        .mapToObj(Motion::rounded)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** Three decimals, and more for the micrometres of a micrograph. */
  private static String rounded(double value) {
    boolean tiny = Math.abs(value) < 0.01 && Math.abs(value) >= 5e-7;
    return BigDecimal.valueOf(value).setScale(tiny ? 6 : 3, RoundingMode.HALF_UP).toPlainString();
  }
}
