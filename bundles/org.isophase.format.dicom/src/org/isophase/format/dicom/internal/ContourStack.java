package org.isophase.format.dicom.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.tensor.Workers;

/**
 * The solid that closed contours on parallel planes stand for. Between two planes it blends their
 * signed distances, which is shape-based interpolation. It ends half a slice beyond its last plane.
 * A contour within another is a hole.
 */
final class ContourStack implements Solid {
  /** Coordinates are printed with few digits; in millimetres. */
  static final double ROUNDING = 0.05;

  /** Distances are held in a byte each. */
  private static final int FULL = 127;

  /**
   * In the planes, distances are sampled at least so often along the longer side, and once a
   * millimetre.
   */
  private static final int LEAST_SAMPLES = 128;

  private final AffineTransform toPlanes;
  private final AffineTransform toLps;
  private final double thickness;
  private final double step;

  /** Distances count up to here. */
  private final double reach;

  private final double[] depths;
  private final List<Section> sections;

  /** The signed distances round the contours of one plane, from a corner on. */
  private record Section(double left, double top, int width, int height, byte[] distances) {}

  /**
   * @param thickness of a slice of the image on which the contours were drawn
   */
  ContourStack(List<double[]> contours, double thickness, Workers workers) {
    this.thickness = thickness;
    toLps = axesOf(contours);
    toPlanes = toLps.inverse();
    double[][] bounds = Cuboids.bounds(contours, toPlanes);
    double extent = Math.max(bounds[1][0] - bounds[0][0], bounds[1][1] - bounds[0][1]);
    Damage.unless(extent < 3000 && thickness < 100, "a structure is metres across");
    step = Math.clamp(extent / LEAST_SAMPLES, thickness / 16, Math.max(thickness / 16, 1));
    reach = Math.max(thickness, 2 * step);
    NavigableMap<Double, List<double[]>> planes = planes(contours, toPlanes);
    Damage.unless(
        planes.size() * Math.pow((extent + 2 * reach) / step + 2, 2)
            < Runtime.getRuntime().maxMemory() / 3.0,
        "a structure needs more memory than Java may use");
    depths = planes.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    List<List<double[]>> groups = List.copyOf(planes.values());
    sections = workers.map(groups.size(), i -> section(groups.get(i)));
  }

  /** The axes of the plane of the contour with the largest area. */
  static AffineTransform axesOf(List<double[]> contours) {
    double[] normal =
        contours.stream()
            .map(ContourStack::area)
            .max(Comparator.comparingDouble(Vectors::length))
            .filter(area -> Vectors.length(area) > 0)
            .orElse(new double[] {0, 0, 1});
    // Which way round a contour was drawn means nothing.
    double[] upward =
        Vectors.times(normal, Vectors.dot(normal, new double[] {1e-4, 1e-2, 1}) < 0 ? -1 : 1);
    return Cuboids.axes(
        upward,
        Math.abs(Vectors.unit(normal)[0]) < 0.7 ? new double[] {1, 0, 0} : new double[] {0, 1, 0});
  }

  /** Twice the area of a contour, along its normal. */
  static double[] area(double[] contour) {
    double[] sum = new double[3];
    for (int at = 0; at < contour.length; at += 3) {
      int next = (at + 3) % contour.length;
      for (int axis = 0; axis < 3; axis++) {
        sum[axis] +=
            contour[at + (axis + 1) % 3] * contour[next + (axis + 2) % 3]
                - contour[at + (axis + 2) % 3] * contour[next + (axis + 1) % 3];
      }
    }
    return sum;
  }

  /** The contours at each depth. */
  static NavigableMap<Double, List<double[]>> planes(
      List<double[]> contours, AffineTransform toPlanes) {
    NavigableMap<Double, List<double[]>> planes = new TreeMap<>();
    for (double[] contour : contours) {
      double[][] bounds = Cuboids.bounds(List.of(contour), toPlanes);
      if (bounds[1][2] - bounds[0][2] > 10 * ROUNDING) {
        throw new Damage(
            "the contours of a structure do not lie on parallel planes",
            "export it with contours on the image's slices");
      }
      double depth = (bounds[0][2] + bounds[1][2]) / 2;
      planes
          .computeIfAbsent(
              planes.subMap(depth - ROUNDING, depth + ROUNDING).keySet().stream()
                  .findFirst()
                  .orElse(depth),
              _ -> new ArrayList<>())
          .add(contour);
    }
    return planes;
  }

  private Section section(List<double[]> contours) {
    double[][] bounds = Cuboids.bounds(contours, toPlanes);
    double left = bounds[0][0] - reach;
    double top = bounds[0][1] - reach;
    int width = (int) ((bounds[1][0] + reach - left) / step) + 2;
    int height = (int) ((bounds[1][1] + reach - top) / step) + 2;
    AffineTransform toSamples =
        toPlanes
            .then(AffineTransform.translation(-left, -top, 0))
            .then(AffineTransform.scaling(1 / step, 1 / step, 1));
    byte[] distances = new byte[width * height];
    Arrays.fill(distances, (byte) FULL);
    boolean[] crossings = new boolean[distances.length];
    for (double[] contour : contours) {
      List<double[]> ring =
          IntStream.range(0, contour.length / 3)
              .mapToObj(i -> toSamples.apply(Arrays.copyOfRange(contour, 3 * i, 3 * i + 3)))
              .toList();
      Set<List<Double>> edges = new HashSet<>();
      for (int i = 0; i < ring.size(); i++) {
        edges.add(edge(ring.get(i), ring.get((i + 1) % ring.size())));
      }
      for (int i = 0; i < ring.size(); i++) {
        double[] a = ring.get(i);
        double[] b = ring.get((i + 1) % ring.size());
        // The channel of a keyhole is walked both ways, and is no part of the surface.
        if (!edges.contains(edge(b, a))) {
          approach(a, b, distances, width);
          cross(a, b, crossings, width);
        }
      }
    }
    for (int row = 0; row < height; row++) {
      boolean inside = false;
      for (int i = row * width; i < (row + 1) * width; i++) {
        inside ^= crossings[i];
        distances[i] = (byte) (inside ? distances[i] : -distances[i]);
      }
    }
    return new Section(left, top, width, height, distances);
  }

  private static List<Double> edge(double[] from, double[] to) {
    return List.of(from[0], from[1], to[0], to[1]);
  }

  /** Lowers the distances near an edge to that from it. */
  private void approach(double[] a, double[] b, byte[] distances, int width) {
    double band = reach / step;
    double dx = b[0] - a[0];
    double dy = b[1] - a[1];
    int bottom = (int) Math.min(distances.length / width - 1, Math.max(a[1], b[1]) + band);
    int right = (int) Math.min(width - 1, Math.max(a[0], b[0]) + band);
    for (int y = (int) Math.max(0, Math.min(a[1], b[1]) - band); y <= bottom; y++) {
      for (int x = (int) Math.max(0, Math.min(a[0], b[0]) - band); x <= right; x++) {
        double along = Math.clamp(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy), 0, 1);
        double ex = x - a[0] - along * dx;
        double ey = y - a[1] - along * dy;
        distances[y * width + x] =
            (byte)
                Math.min(
                    distances[y * width + x],
                    Math.round(FULL * Math.sqrt(ex * ex + ey * ey) / band));
      }
    }
  }

  /** Marks the first sample to the right of an edge in each row that it crosses. */
  private static void cross(double[] a, double[] b, boolean[] crossings, int width) {
    for (int y = (int) Math.ceil(Math.min(a[1], b[1])); y < Math.max(a[1], b[1]); y++) {
      crossings[y * width + (int) Math.ceil(a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))] ^=
          true;
    }
  }

  @Override
  public double at(double[] point) {
    double[] place = toPlanes.apply(point);
    int found = Arrays.binarySearch(depths, place[2]);
    int below = found >= 0 ? found : -found - 2;
    if (below >= 0 && below + 1 < depths.length && areNeighbours(below)) {
      double share = (place[2] - depths[below]) / gap(below);
      return (1 - share) * distance(below, place) + share * distance(below + 1, place);
    }
    int nearest =
        below < 0
                || below + 1 < depths.length
                    && depths[below + 1] - place[2] < place[2] - depths[below]
            ? below + 1
            : below;
    return Math.min(distance(nearest, place), thickness / 2 - Math.abs(place[2] - depths[nearest]));
  }

  /** A wider gap parts a structure, unless it is the usual one there, as among thicker slices. */
  private boolean areNeighbours(int plane) {
    return gap(plane) < 1.5 * thickness
        || gap(plane) < 5 * thickness
            && (Math.abs(gap(plane - 1) - gap(plane)) < 2 * ROUNDING
                || Math.abs(gap(plane + 1) - gap(plane)) < 2 * ROUNDING);
  }

  private double gap(int plane) {
    return plane < 0 || plane + 1 >= depths.length ? Double.NaN : depths[plane + 1] - depths[plane];
  }

  private double distance(int plane, double[] place) {
    Section section = sections.get(plane);
    double x = (place[0] - section.left) / step;
    double y = (place[1] - section.top) / step;
    if (!(x >= 0 && y >= 0 && x < section.width - 1 && y < section.height - 1)) {
      return -reach;
    }
    int at = (int) y * section.width + (int) x;
    double across = x - (int) x;
    double down = y - (int) y;
    byte[] near = section.distances;
    return reach
        / FULL
        * ((1 - down) * ((1 - across) * near[at] + across * near[at + 1])
            + down
                * ((1 - across) * near[at + section.width]
                    + across * near[at + section.width + 1]));
  }

  /** Lattices over the sections, half a slice above and below each. */
  @Override
  public List<double[]> hull() {
    DoubleStream.Builder points = DoubleStream.builder();
    for (int plane = 0; plane < depths.length; plane++) {
      Section section = sections.get(plane);
      for (int i = 0; i < 2 * 9 * 9; i++) {
        Arrays.stream(
                toLps.apply(
                    section.left + step * section.width * (i % 9) / 8,
                    section.top + step * section.height * (i / 9 % 9) / 8,
                    depths[plane] + (i / 81 - 0.5) * thickness))
            .forEach(points);
      }
    }
    return List.of(points.build().toArray());
  }
}
