package org.isophase.io;

import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Vectors;

/** Coordinate systems and units. */
public final class Space {
  /** Takes RAS to LPS, and back. */
  public static final AffineTransform RAS = AffineTransform.scaling(-1, -1, 1);

  private Space() {}

  /** A mapping of LPS points as one of RAS points, and back. */
  public static AffineTransform flipped(AffineTransform mapping) {
    AffineTransform flip = RAS.withDimension(mapping.dimension());
    return flip.then(mapping).then(flip);
  }

  /** The mapping of indices for unit directions, given one axis after the other. */
  public static AffineTransform placement(double[] directions, double[] spacings, double[] origin) {
    int n = origin.length;
    double[] linear = new double[n * n];
    Arrays.setAll(linear, i -> directions[i % n * n + i / n] * spacings[i % n]);
    return AffineTransform.of(linear, origin);
  }

  /** A grid's unit directions, one axis after the other. */
  public static double[] directions(Grid grid) {
    return IntStream.range(0, grid.dimension())
        .boxed()
        .flatMapToDouble(axis -> Arrays.stream(Vectors.unit(grid.indexToPhysical().column(axis))))
        .toArray();
  }

  /** A grid's lengths, to be written as numbers. */
  public static double[] size(Grid grid) {
    return Arrays.stream(grid.shape().lengths()).asDoubleStream().toArray();
  }

  /** A square matrix with rows and columns exchanged. */
  public static double[] transposed(double[] matrix) {
    int n = (int) Math.round(Math.sqrt(matrix.length));
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i % n * n + i / n]).toArray();
  }

  /** The millimetres in a unit; empty for pixels and for what is no known length. */
  public static OptionalDouble millimetres(String unit) {
    return switch (unit.strip()
        .toLowerCase(Locale.ROOT)
        .replaceFirst("s$", "")
        .replace("metre", "meter")) {
      case "m", "meter" -> OptionalDouble.of(1e3);
      case "in", "inch", "inche" -> OptionalDouble.of(25.4);
      case "cm", "centimeter" -> OptionalDouble.of(10);
      case "mm", "millimeter" -> OptionalDouble.of(1);
      case "um", "µm", "μm", "\\u00b5m", "micron", "micrometer" -> OptionalDouble.of(1e-3);
      case "nm", "nanometer" -> OptionalDouble.of(1e-6);
      case "å", "\\u00c5", "angstrom" -> OptionalDouble.of(1e-7);
      default -> OptionalDouble.empty();
    };
  }

  /** The seconds in a unit; 1 if it is no known one. */
  public static double seconds(String unit) {
    return switch (unit.strip().toLowerCase(Locale.ROOT)) {
      case "us", "µs", "usec" -> 1e-6;
      case "ms", "msec" -> 1e-3;
      case "min", "minute", "minutes" -> 60;
      case "h", "hr", "hour", "hours" -> 3600;
      default -> 1;
    };
  }

  /** An image with a time between frames, if that is a usable one. */
  public static Image timed(Image image, double seconds) {
    return seconds > 0 && Double.isFinite(seconds) ? image.withFrameSeconds(seconds) : image;
  }
}
