package org.isophase.report.view;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * Two layers and how they are put together.
 *
 * @param balance from 0 to 1: the moving image's share of a blend or a wipe, the size of the
 *     squares, or how many edges are drawn
 */
public record Scene(
    Layer fixed,
    Layer moving,
    Transform fixedToMoving,
    Mode mode,
    double balance,
    Overlay overlay) {
  /** A way to compare. */
  public enum Mode {
    FIXED,
    MOVING,
    BLEND,
    MAGENTA_GREEN,
    CHECKERBOARD,
    DIFFERENCE,
    WIPE,
    EDGES
  }

  /** What is shown of a deformation. */
  public enum Overlay {
    NONE,
    GRID,
    JACOBIAN
  }

  private static final int EDGE_COLOUR = 0xffb000;
  private static final double GRID_LINES = 24;

  /** The colour 0xRRGGBB of each pixel, row by row. */
  public int[] paint(Viewport view, Workers workers) {
    Grid slice = view.grid();
    int[] below = fixed.levels(view, AffineTransform.identity(3), workers);
    int[] above = mode == Mode.FIXED ? below : moving.levels(view, fixedToMoving, workers);
    BitSet edges = mode == Mode.EDGES ? EdgeOverlay.of(above, view.width(), balance) : new BitSet();
    boolean coloured = mode != Mode.MAGENTA_GREEN && mode != Mode.DIFFERENCE;
    int[] first =
        coloured ? fixed.colours(below, view, AffineTransform.identity(3), workers) : below;
    int[] second =
        coloured && mode != Mode.FIXED && mode != Mode.EDGES
            ? moving.colours(above, view, fixedToMoving, workers)
            : above;
    int[] pixels = new int[below.length];
    workers.forRanges(
        pixels.length,
        2,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            pixels[i] = edges.get(i) ? EDGE_COLOUR : colour(first[i], second[i], i, view.width());
          }
        });
    if (overlay != Overlay.NONE && fixedToMoving instanceof DisplacementField field) {
      Grid grid = fixed.image().grid();
      double longest =
          IntStream.range(0, 3)
              .mapToDouble(axis -> (grid.shape().length(axis) - 1) * grid.spacing(axis))
              .max()
              .orElseThrow();
      double pitch = longest / GRID_LINES / slice.spacing(0);
      var painter = new DeformationPainter(field, slice, overlay == Overlay.JACOBIAN, workers);
      workers.forRanges(
          pixels.length,
          16,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              if (below[i] >= 0) {
                pixels[i] =
                    overlay == Overlay.GRID
                        ? painter.grid(i, pitch, pixels[i])
                        : painter.jacobian(i, below[i]);
              }
            }
          });
    }
    return pixels;
  }

  /** Puts two colours together; two levels in the modes that have colours of their own. */
  private int colour(int first, int second, int pixel, int width) {
    int square = 8 + (int) (80 * balance);
    return switch (mode) {
      case FIXED, EDGES -> first;
      case MOVING -> second;
      case BLEND -> ColourMap.mix(first, second, balance);
      case MAGENTA_GREEN -> Math.max(0, first) * 0x10001 | Math.max(0, second) << 8;
      case CHECKERBOARD ->
          (pixel % width / square + pixel / width / square) % 2 == 0 ? first : second;
      case DIFFERENCE -> Math.abs(Math.max(0, first) - Math.max(0, second)) * 0x10101;
      case WIPE -> pixel % width < (1 - balance) * width ? first : second;
    };
  }
}
