package org.isophase.format.annotation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.format.PointMapping;
import org.isophase.image.AffineTransform;
import org.isophase.image.Jacobian;
import org.isophase.image.LargeGrid;

/** Lines in a picture's pixels, counted from its outer corner. */
final class PixelLines {
  private PixelLines() {}

  /** A moved line, with further vertices where a deformation bends its edges. */
  static List<double[]> moved(List<double[]> line, PointMapping inPixels) {
    List<double[]> divided = new ArrayList<>(line.subList(0, Math.min(1, line.size())));
    for (int i = 1; i < line.size(); i++) {
      divide(line.get(i - 1), line.get(i), inPixels, 16, divided);
    }
    return divided.stream().map(point -> moved(point, inPixels)).toList();
  }

  /** A moved vertex. Any numbers after x and y stay. */
  static double[] moved(double[] point, PointMapping inPixels) {
    double[] result = point.clone();
    System.arraycopy(inPixels.forward().apply(point[0], point[1]), 0, result, 0, 2);
    return result;
  }

  /** Whether a mapping mirrors the picture about a point. */
  static boolean mirrors(PointMapping inPixels, double[] point) {
    return Jacobian.at(inPixels.forward(), Arrays.copyOf(point, 2), 1).determinant() < 0;
  }

  /** Whether upright rectangles and ellipses stay such. */
  static boolean keepsAxes(PointMapping inPixels) {
    return inPixels.forward() instanceof AffineTransform linear
        && Math.abs(linear.linear(0, 1)) + Math.abs(linear.linear(1, 0)) < 1e-9;
  }

  /** A line as x, y, z, x, y, z and so on, in LPS. */
  static double[] inSpace(List<double[]> line, LargeGrid image) {
    AffineTransform place = image.indexToPhysical().withDimension(3);
    return line.stream()
        .flatMapToDouble(point -> Arrays.stream(place.apply(point[0] - 0.5, point[1] - 0.5, 0)))
        .toArray();
  }

  private static void divide(
      double[] from, double[] to, PointMapping mapping, int levels, List<double[]> line) {
    if (levels > 0 && mapping.bends(Arrays.copyOf(from, 2), Arrays.copyOf(to, 2))) {
      double[] middle = from.clone();
      Arrays.setAll(middle, axis -> axis < to.length ? (from[axis] + to[axis]) / 2 : from[axis]);
      divide(from, middle, mapping, levels - 1, line);
      divide(middle, to, mapping, levels - 1, line);
    } else {
      line.add(to);
    }
  }
}
