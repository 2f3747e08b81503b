package org.isophase.format.dicom.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Traces where sampled values pass through zero, as closed rings of x, y, x, y and so on. */
final class MarchingSquares {
  private final float[] values;
  private final int width;

  /**
   * For each crossed edge of the lattice, the next on its ring. Edge 2i leads right from sample i,
   * and 2i + 1 down.
   */
  private final NavigableMap<Integer, Integer> next = new TreeMap<>();

  private MarchingSquares(float[] values, int width) {
    this.values = values;
    this.width = width;
  }

  /**
   * The outlines of what is positive, which must not touch the border. Each hole is joined to the
   * ring round it by a channel of no width: the keyhole of part 3, C.8.8.6.3.
   */
  static List<double[]> outlines(float[] values, int width) {
    var squares = new MarchingSquares(values, width);
    for (int y = 0; y + 1 < values.length / width; y++) {
      for (int x = 0; x + 1 < width; x++) {
        squares.link(y * width + x);
      }
    }
    List<double[]> rings = new ArrayList<>();
    while (!squares.next.isEmpty()) {
      rings.add(squares.ring());
    }
    List<double[]> outer =
        rings.stream()
            .filter(ring -> area(ring) > 0)
            .sorted(Comparator.comparingDouble(MarchingSquares::area))
            .toList();
    List<double[]> joined = new ArrayList<>(outer);
    for (double[] hole : rings.stream().filter(ring -> area(ring) < 0).toList()) {
      IntStream.range(0, outer.size())
          .filter(i -> contains(outer.get(i), hole[0], hole[1]))
          .findFirst()
          .ifPresent(i -> joined.set(i, keyhole(joined.get(i), hole)));
    }
    return joined;
  }

  /**
   * Going round a square, a ring comes in where the values fall, and leaves where they last rose.
   */
  private void link(int corner) {
    if (values[corner] > 0 == values[corner + 1] > 0
        && values[corner] > 0 == values[corner + width] > 0
        && values[corner] > 0 == values[corner + width + 1] > 0) {
      return;
    }
    int[] corners = {corner, corner + 1, corner + 1 + width, corner + width};
    int[] edges = {2 * corner, 2 * (corner + 1) + 1, 2 * (corner + width), 2 * corner + 1};
    for (int side = 0; side < 4; side++) {
      if (values[corners[side]] > 0 && !(values[corners[(side + 1) % 4]] > 0)) {
        int rise = side;
        while (values[corners[rise]] > 0) {
          rise = (rise + 3) % 4;
        }
        next.put(edges[side], edges[rise]);
      }
    }
  }

  private double[] ring() {
    DoubleStream.Builder points = DoubleStream.builder();
    for (int edge = next.firstKey();
        next.remove(edge) instanceof Integer following;
        edge = following) {
      int from = edge / 2;
      int down = edge % 2;
      // No vertex lies on a sample, where two rings could touch.
      double share =
          Math.clamp(
              values[from] / (values[from] - values[from + (down == 1 ? width : 1)]), 0.01, 0.99);
      points.add(from % width + (1 - down) * share).add(from / width + down * share);
    }
    return points.build().toArray();
  }

  private static double area(double[] ring) {
    return IntStream.range(0, ring.length / 2)
        .mapToDouble(
            i ->
                ring[2 * i] * ring[(2 * i + 3) % ring.length]
                    - ring[2 * i + 1] * ring[(2 * i + 2) % ring.length])
        .sum();
  }

  private static boolean contains(double[] ring, double x, double y) {
    boolean inside = false;
    for (int a = 0, b = ring.length - 2; a < ring.length; b = a, a += 2) {
      inside ^=
          ring[a + 1] > y != ring[b + 1] > y
              && x
                  < ring[a] + (y - ring[a + 1]) / (ring[b + 1] - ring[a + 1]) * (ring[b] - ring[a]);
    }
    return inside;
  }

  /**
   * Holes come from the top down, and each begins at its top, so the way up to the nearest vertex
   * is free of those still to come.
   */
  private static double[] keyhole(double[] ring, double[] hole) {
    int near =
        IntStream.range(0, ring.length / 2)
            .mapToObj(i -> 2 * i)
            .min(
                Comparator.comparing((Integer at) -> ring[at + 1] > hole[1])
                    .thenComparingDouble(
                        at -> Math.hypot(ring[at] - hole[0], ring[at + 1] - hole[1])))
            .orElseThrow();
    return Stream.of(
            Arrays.stream(ring, 0, near + 2),
            Arrays.stream(hole),
            Arrays.stream(hole, 0, 2),
            Arrays.stream(ring, near, ring.length))
        .flatMapToDouble(part -> part)
        .toArray();
  }
}
