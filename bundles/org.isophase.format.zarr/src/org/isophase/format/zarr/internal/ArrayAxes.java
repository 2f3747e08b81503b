package org.isophase.format.zarr.internal;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Region;
import org.isophase.io.Damage;

/**
 * Which axis of an array is which; -1 for one that it lacks.
 *
 * @param units of each of the array's axes; empty where there is none
 * @param orientations likewise
 */
record ArrayAxes(
    int x, int y, int z, int channel, int time, List<String> units, List<String> orientations) {
  /** Until version 0.3 every image had these five, and they still are the usual order. */
  static final String USUAL = "tczyx";

  /** The anatomical orientations of NGFF's RFC-4 that lead along LPS's axes. */
  private static final List<String> LPS =
      List.of("right-to-left", "anterior-to-posterior", "inferior-to-superior");

  private static final List<String> RAI =
      List.of("left-to-right", "posterior-to-anterior", "superior-to-inferior");

  /** From OME's list of axes or an array's names for them, which may be missing. */
  static ArrayAxes of(Node list, int rank) {
    if (rank < 2 || rank > USUAL.length()) {
      throw new Damage("its array has " + rank + " axes", "give an image with two to five");
    }
    List<Node> axes = list.items();
    list.check(axes.isEmpty() || axes.size() == rank);
    String roles =
        axes.isEmpty()
            ? USUAL.substring(USUAL.length() - rank)
            : axes.stream().map(ArrayAxes::role).collect(Collectors.joining());
    String space = roles.replaceAll("[tc]", "");
    if (!space.matches("(?=.*x)(?=.*y)([xy]{2}|(?=.*z)[xyz]{3})")) {
      // Other names in space tell nothing, so their order does.
      list.check(space.length() == 2 || space.length() == 3);
      roles = roles.replaceAll("[xyz]", "s");
      for (char name : USUAL.substring(USUAL.length() - space.length()).toCharArray()) {
        roles = roles.replaceFirst("s", String.valueOf(name));
      }
    }
    list.check(roles.chars().distinct().count() == rank);
    return new ArrayAxes(
        roles.indexOf('x'),
        roles.indexOf('y'),
        roles.indexOf('z'),
        roles.indexOf('c'),
        roles.indexOf('t'),
        IntStream.range(0, rank)
            .mapToObj(a -> axes.isEmpty() ? "" : axes.get(a).get("unit").text(""))
            .toList(),
        IntStream.range(0, rank)
            .mapToObj(a -> axes.isEmpty() ? Node.NONE : axes.get(a).get("orientation"))
            .map(node -> (node.isText() ? node : node.get("value")).text(""))
            .toList());
  }

  /** Turns so many axes in space to where their anatomical orientations point. */
  AffineTransform toLps(int n, Consumer<String> warnings) {
    List<String> named =
        IntStream.range(0, n).mapToObj(axis -> orientations.get(space(axis))).toList();
    double[] linear = new double[n * n];
    for (int i = 0; i < linear.length; i++) {
      String name = named.get(i % n);
      linear[i] = name.equals(LPS.get(i / n)) ? 1 : name.equals(RAI.get(i / n)) ? -1 : 0;
    }
    AffineTransform turn = AffineTransform.of(linear, new double[n]);
    if (turn.isInvertible()) {
      return turn;
    }
    if (!String.join("", named).isEmpty()) {
      warnings.accept(
          "the orientation of its axes ("
              + String.join(", ", named)
              + ") has no place in a patient's left, posterior and superior, and is not followed");
    }
    return AffineTransform.identity(n);
  }

  /** A letter of the usual five, or s for some other axis in space. */
  private static String role(Node axis) {
    String name = Encoding.nameOf(axis).toLowerCase(Locale.ROOT);
    return switch (axis.get("type").text("")) {
      case "space" -> name.matches("[xyz]") ? name : "s";
      case "time" -> "t";
      case "" -> name.matches("[txyz]") ? name : name.equals("time") ? "t" : "c";
      default -> "c";
    };
  }

  /** The array's axis for one of the image's. */
  int space(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  /** The indices of a region's first voxel in the array. */
  int[] element(Region region, int channelIndex, int frame) {
    int[] element = new int[units.size()];
    int[] axes = {x, y, z, channel, time};
    int[] indices = {region.start(0), region.start(1), region.start(2), channelIndex, frame};
    for (int i = 0; i < axes.length; i++) {
      if (axes[i] >= 0) {
        element[axes[i]] = indices[i];
      }
    }
    return element;
  }
}
