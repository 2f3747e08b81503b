package org.isophase.registration.prepare;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.isophase.tensor.Shape;

/** How much of a rim a compass and a ruler could have drawn, found by random sample consensus. */
record RimShape(double[] circle, boolean round, boolean drawn) {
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

  /** Some of a rim's pixels. */
  private record Points(int[] x, int[] y) {
    int size() {
      return x.length;
    }

    int[] any(SplittableRandom random) {
      int i = random.nextInt(x.length);
      return new int[] {x[i], y[i]};
    }

    Points where(IntPredicate kept) {
      int[] indices = IntStream.range(0, x.length).filter(kept).toArray();
      return new Points(
          Arrays.stream(indices).map(i -> x[i]).toArray(),
          Arrays.stream(indices).map(i -> y[i]).toArray());
    }

    boolean isOnCircle(int i, double[] circle) {
      return Math.abs(fromCentre(circle, x[i], y[i]) - circle[2]) <= ON;
    }

    int countOnCircle(double[] circle) {
      int count = 0;
      for (int i = 0; i < x.length; i++) {
        count += isOnCircle(i, circle) ? 1 : 0;
      }
      return count;
    }

    /** Not negative if a point lies on a line. */
    int clearance(int i, Line line) {
      return line.reach - Math.abs(x[i] * line.dy - y[i] * line.dx - line.offset);
    }

    int countOn(Line line) {
      int count = x.length;
      for (int i = 0; i < x.length; i++) {
        count += clearance(i, line) >> 31;
      }
      return count;
    }
  }

  /** A line in whole numbers. That through one point twice holds no point. */
  private record Line(int dx, int dy, int offset, int reach) {
    static Line through(int[] a, int[] b) {
      int dx = b[0] - a[0];
      int dy = b[1] - a[1];
      int reach = dx == 0 && dy == 0 ? -1 : (int) (ON * Math.hypot(dx, dy));
      return new Line(dx, dy, a[0] * dy - a[1] * dx, reach);
    }
  }

  /** The shape of the pixels at some flat offsets. */
  static RimShape of(int[] offsets, Shape picture) {
    int width = picture.length(0);
    var rim = new Points(new int[offsets.length], new int[offsets.length]);
    for (int i = 0; i < offsets.length; i++) {
      rim.x[i] = offsets[i] % width;
      rim.y[i] = offsets[i] / width;
    }
    double least = LEAST_SIZE * Math.min(picture.length(0), picture.length(1));
    double longest = Math.max(picture.length(0), picture.length(1));
    var random = new SplittableRandom(1);
    if (rim.size() < least) {
      return new RimShape(new double[3], false, false);
    }
    double[] best = bestCircle(rim, least, longest, random);
    int most = rim.countOnCircle(best);
    if (rim.size() - most < (1 - ROUND) * rim.size()) {
      return new RimShape(best, true, true);
    }
    // A circle through a rectangle's sides holds little of it, and only cuts them up.
    boolean curved = rim.size() - most < ROUND * rim.size();
    Points rest = curved ? rim.where(i -> !rim.isOnCircle(i, best)) : rim;
    int lines = 0;
    for (; lines < MOST_LINES && rest.size() > least; lines++) {
      Points off = offBestLine(rest, least, random);
      if (off == rest) {
        break;
      }
      rest = off;
    }
    int left = rest.size();
    if (!curved && lines >= 2 && left > least) {
      // The arc of an ultrasound's sector shows only once its sides are gone.
      left -= rest.countOnCircle(bestCircle(rest, least, 2 * longest, random));
    }
    return new RimShape(best, false, left < (1 - DRAWN) * rim.size());
  }

  /** The circle that holds most points, of those with a radius between two bounds. */
  private static double[] bestCircle(
      Points points, double least, double greatest, SplittableRandom random) {
    double[] best = new double[3];
    int most = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] circle = through(points.any(random), points.any(random), points.any(random));
      int count = circle[2] > least && circle[2] < greatest ? points.countOnCircle(circle) : 0;
      best = count > most ? circle : best;
      most = Math.max(most, count);
    }
    return best;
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

  /** The points off the line that holds most; the same points if none holds enough. */
  private static Points offBestLine(Points points, double enough, SplittableRandom random) {
    Line best = new Line(0, 0, 0, -1);
    int most = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      Line line = Line.through(points.any(random), points.any(random));
      int count = points.countOn(line);
      best = count > most ? line : best;
      most = Math.max(most, count);
    }
    Line found = best;
    return most < enough ? points : points.where(i -> points.clearance(i, found) < 0);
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
