package org.isophase.workbench.internal.state;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.isophase.api.format.Geometry;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.Spline;

/**
 * Contours, annotations or a surface that travel with one of the images. A surface shows where the
 * slice cuts it, and lines show within half a voxel of the slice.
 */
public final class GeometryOverlay implements Overlay {
  private static final int FIXED_INK = 0xff50ff;
  private static final int MOVING_INK = 0x40ff40;
  private static final int POINT_RADIUS = 3;

  private final List<double[]> chains;
  private final boolean surface;
  private final Role role;
  private final Workers workers;

  /** The chains in the fixed space, by the transforms of before and after. */
  private final Map<Transform, List<double[]>> placed = new HashMap<>();

  /** The chains are those of {@link Geometry#polylines}, in the space of the image in a role. */
  public GeometryOverlay(List<double[]> chains, boolean surface, Role role, Workers workers) {
    this.chains = chains;
    this.surface = surface;
    this.role = role;
    this.workers = workers;
  }

  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    double[] normal = slice.indexToPhysical().column(2);
    double voxelsPerPixel =
        Arrays.stream(sight.fixed().orElseThrow().grid().physicalToIndex().applyToVector(normal))
            .map(Math::abs)
            .max()
            .orElseThrow();
    var canvas =
        new Pen(pixels, slice.shape().length(0), role == Role.FIXED ? FIXED_INK : MOVING_INK);
    double half = 0.5 / voxelsPerPixel;
    for (double[] chain : inFixedSpace(sight.fixedToMoving())) {
      double[] at = mapped(chain, slice.physicalToIndex()::apply);
      if (surface) {
        cut(at, canvas);
      } else if (at.length == 3 && Math.abs(at[2]) <= half) {
        canvas.line(at[0] - POINT_RADIUS, at[1], at[0] + POINT_RADIUS, at[1]);
        canvas.line(at[0], at[1] - POINT_RADIUS, at[0], at[1] + POINT_RADIUS);
      } else {
        for (int i = 0; i + 3 < at.length; i += 3) {
          within(at, i, half, canvas);
        }
      }
    }
  }

  private List<double[]> inFixedSpace(Transform fixedToMoving) {
    if (role == Role.FIXED) {
      return chains;
    }
    if (placed.size() > 1 && !placed.containsKey(fixedToMoving)) {
      placed.clear();
    }
    return placed.computeIfAbsent(
        fixedToMoving,
        _ -> {
          if (fixedToMoving instanceof Spline spline) {
            return chains.stream().map(chain -> mapped(chain, spline::back)).toList();
          }
          Transform back =
              fixedToMoving instanceof DisplacementField field
                  ? field.inverse(workers)
                  : ((AffineTransform) fixedToMoving).inverse();
          return chains.stream().map(chain -> mapped(chain, back::apply)).toList();
        });
  }

  private static double[] mapped(double[] chain, UnaryOperator<double[]> transform) {
    double[] all = new double[chain.length];
    double[] point = new double[3];

    for (int i = 0; i < chain.length; i += 3) {
      System.arraycopy(chain, i, point, 0, 3);
      System.arraycopy(transform.apply(point), 0, all, i, 3);
    }
    return all;
  }

  /** Joins the places where a face's edges pass through the slice. */
  private static void cut(double[] ring, Pen pen) {
    int first = -1;
    for (int i = 0; i + 3 < ring.length; i += 3) {
      if (ring[i + 2] < 0 != ring[i + 5] < 0) {
        if (first >= 0) {
          double from = ring[first + 2] / (ring[first + 2] - ring[first + 5]);
          double to = ring[i + 2] / (ring[i + 2] - ring[i + 5]);
          pen.line(
              along(ring, first, from),
              along(ring, first + 1, from),
              along(ring, i, to),
              along(ring, i + 1, to));
        }
        first = first < 0 ? i : -1;
      }
    }
  }

  /** Draws the part of the segment from a vertex on that is at most so deep. */
  private static void within(double[] chain, int i, double half, Pen pen) {
    double[] part = Pen.clipped(new double[] {0, 1}, chain[i + 2], chain[i + 5], -half, half);
    if (part[0] <= part[1]) {
      pen.line(
          along(chain, i, part[0]),
          along(chain, i + 1, part[0]),
          along(chain, i, part[1]),
          along(chain, i + 1, part[1]));
    }
  }

  private static double along(double[] chain, int coordinate, double share) {
    return chain[coordinate] + share * (chain[coordinate + 3] - chain[coordinate]);
  }

  private record Pen(int[] pixels, int width, int ink) {
    void line(double x, double y, double toX, double toY) {
      double[] part =
          clipped(
              clipped(new double[] {0, 1}, x, toX, 0, width - 1),
              y,
              toY,
              0,
              pixels.length / width - 1);
      int steps = 1 + (int) ((part[1] - part[0]) * Math.max(Math.abs(toX - x), Math.abs(toY - y)));
      for (int step = 0; step <= steps && part[0] <= part[1]; step++) {
        double share = part[0] + (part[1] - part[0]) * step / steps;
        pixels[
                (int)
                    (Math.round(x + share * (toX - x))
                        + width * Math.round(y + share * (toY - y)))] =
            ink;
      }
    }

    /** Narrows the shares of a segment to those where one coordinate is in a range. */
    static double[] clipped(double[] part, double from, double to, double low, double high) {
      if (from == to) {
        return from >= low && from <= high ? part : new double[] {1, 0};
      }
      double one = (low - from) / (to - from);
      double other = (high - from) / (to - from);
      return new double[] {
        Math.max(part[0], Math.min(one, other)), Math.min(part[1], Math.max(one, other))
      };
    }
  }
}
