package org.isophase.registration.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.isophase.tensor.Shape;

/** How much of a rim a compass and a ruler could have drawn, found by random sample consensus. */
final class RimShape {
  /** A pixel this near to a curve lies on it. */
  private static final double ON = 1;

  /** Enough to meet a curve that holds a third of the rim, nine times in ten. */
  private static final int TRIALS = 64;

  /** Flattened sides, notches and lettering take the rest; an oval head has less on one circle. */
  private static final double ROUND = 0.6;

  private static final double DRAWN = 0.9;

  /** Radii and lines below this share of the picture's shorter side are the specimen's. */
  private static final double LEAST_SIZE = 0.3;

  private static final int MOST_LINES = 4;

  private final double[] circle;
  private final boolean round;
  private final boolean drawn;

  private interface Curve {
    double distance(int[] point);
  }

  private RimShape(double[] circle, boolean round, boolean drawn) {
    this.circle = circle;
    this.round = round;
    this.drawn = drawn;
  }

  static RimShape of(List<int[]> rim, Shape picture) {
    double least = LEAST_SIZE * Math.min(picture.length(0), picture.length(1));
    double longest = Math.max(picture.length(0), picture.length(1));
    var random = new SplittableRandom(1);
    double[] best = new double[3];
    if (rim.size() < least) {
      return new RimShape(best, false, false);
    }
    List<int[]> rest = rim;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] circle = through(any(rim, random), any(rim, random), any(rim, random));
      if (circle[2] > least && circle[2] < longest) {
        List<int[]> off = off(rim, point -> fromCentre(circle, point[0], point[1]) - circle[2]);
        best = off.size() < rest.size() ? circle : best;
        rest = off.size() < rest.size() ? off : rest;
      }
    }
    if (rest.size() < (1 - ROUND) * rim.size()) {
      return new RimShape(best, true, true);
    }
    // A circle through a rectangle's sides holds little of it, and only cuts them up.
    rest = rest.size() < ROUND * rim.size() ? rest : rim;
    for (int line = 0; line < MOST_LINES && rest.size() > least; line++) {
      List<int[]> off = offBestLine(rest, random);
      if (rest.size() - off.size() < least) {
        break;
      }
      rest = off;
    }
    return new RimShape(best, false, rest.size() < (1 - DRAWN) * rim.size());
  }

  /** Whether most of the rim lies on one circle. */
  boolean isRound() {
    return round;
  }

  /** Whether nearly all of it lies on a circle and a few long lines. */
  boolean isDrawn() {
    return drawn;
  }

  /** Whether a pixel lies beyond a round outline. */
  boolean excludes(int x, int y) {
    return round && fromCentre(circle, x, y) > circle[2] + ON;
  }

  private static List<int[]> offBestLine(List<int[]> points, SplittableRandom random) {
    List<int[]> rest = points;
    for (int trial = 0; trial < TRIALS; trial++) {
      int[] a = any(points, random);
      int[] b = any(points, random);
      double length = Math.hypot(b[0] - a[0], b[1] - a[1]);
      List<int[]> off =
          off(
              points,
              p -> ((p[0] - a[0]) * (b[1] - a[1]) - (p[1] - a[1]) * (b[0] - a[0])) / length);
      rest = off.size() < rest.size() ? off : rest;
    }
    return rest;
  }

  private static List<int[]> off(List<int[]> points, Curve curve) {
    List<int[]> off = new ArrayList<>(points.size());
    for (int[] point : points) {
      if (!(Math.abs(curve.distance(point)) <= ON)) {
        off.add(point);
      }
    }
    return off;
  }

  private static int[] any(List<int[]> points, SplittableRandom random) {
    return points.get(random.nextInt(points.size()));
  }

  /** The centre's x and y and the radius; not finite for points in a line. */
  private static double[] through(int[] a, int[] b, int[] c) {
    double bx = b[0] - a[0];
    double by = b[1] - a[1];
    double cx = c[0] - a[0];
    double cy = c[1] - a[1];
    double twice = 2 * (bx * cy - by * cx);
    double x = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / twice;
    double y = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / twice;
    return new double[] {a[0] + x, a[1] + y, Math.hypot(x, y)};
  }

  private static double fromCentre(double[] circle, int x, int y) {
    return Math.sqrt((x - circle[0]) * (x - circle[0]) + (y - circle[1]) * (y - circle[1]));
  }
}
