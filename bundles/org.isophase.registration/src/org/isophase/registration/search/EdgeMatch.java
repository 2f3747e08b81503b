package org.isophase.registration.search;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * How nearly the {@link Edges} of two images are parallel under a transform, and how far that is
 * from chance. The overlap is cut into small cells, which count as independent witnesses, so that
 * one strong coincidence proves little. Immutable.
 */
public final class EdgeMatch {
  /** About twice the distance over which edges are alike by being smoothed. */
  private static final int CELL_IN_PICTURES = 6;

  private static final int CELL_IN_VOLUMES = 4;

  /** Levels whose spacings differ by this factor show mostly other edges. */
  private static final double OCTAVE = 1.7;

  /** What they still share makes their sum spread by this much, and not by the root of 2. */
  private static final double SPREAD_OF_TWO = 1.55;

  private final Grid grid;
  private final float[] products;
  private final float[] squares;
  private final int[] counts;
  private double fixedSquares;
  private double movingSquares;

  private EdgeMatch(Edges fixed, Edges registered) {
    grid = fixed.energy().grid();
    Shape shape = grid.shape();
    int side = grid.dimension() == 2 ? CELL_IN_PICTURES : CELL_IN_VOLUMES;
    int[] cells = new int[3];
    Arrays.setAll(cells, axis -> Math.ceilDiv(shape.length(axis), side));
    products = new float[cells[0] * cells[1] * cells[2]];
    squares = new float[products.length];
    counts = new int[products.length];
    float[] product = new float[shape.size()];
    for (int part = 0; part < fixed.components().size(); part++) {
      float[] a = fixed.components().get(part).values();
      float[] b = registered.components().get(part).values();
      for (int i = 0; i < product.length; i++) {
        product[i] += a[i] * b[i];
      }
    }
    float[] a = fixed.energy().values();
    float[] b = registered.energy().values();
    int width = shape.length(0);
    for (int row = 0; row < shape.lines(0); row++) {
      int first =
          (row / shape.length(1) / side * cells[1] + row % shape.length(1) / side) * cells[0];
      for (int x = 0, i = row * width; x < width; x++, i++) {
        if (!Float.isNaN(a[i] + b[i])) {
          int cell = first + x / side;
          products[cell] += product[i];
          squares[cell] += a[i] + b[i];
          counts[cell]++;
          fixedSquares += a[i];
          movingSquares += b[i];
        }
      }
    }
  }

  /** Compares the fixed image's edges with those of a moving image of about its resolution. */
  public static EdgeMatch of(
      Edges fixed, ScalarImage moving, Transform fixedToMoving, Workers workers) {
    var resampler = new Resampler(fixed.energy().grid(), fixedToMoving, Interpolation.LINEAR);
    return new EdgeMatch(
        fixed, fixed.ofAnother(resampler.resample(moving, Float.NaN, workers), workers));
  }

  int dimension() {
    return grid.dimension();
  }

  /** The correlation of the edges: 0 by chance, 1 for equal images. */
  public double correlation() {
    double sum = 0;
    for (float product : products) {
      sum += product;
    }
    return sum / Math.sqrt(fixedSquares * movingSquares + 1e-12);
  }

  /**
   * The cells' sum over the root of their squares. For one pose of unrelated images it is a
   * standard normal number, and it is at most the root of the number of cells with edges.
   */
  public double significance() {
    double sum = 0;
    double spread = 1e-12;
    for (float product : products) {
      sum += product;
      spread += product * product;
    }
    return sum / Math.sqrt(spread);
  }

  /**
   * The significance of matches on several levels, from fine to coarse: that of the best, or of two
   * neighbours together. A picture has so few cells that one level alone may fall short.
   */
  public static double significance(List<EdgeMatch> levels) {
    double best = levels.getFirst().significance();
    for (int i = 1; i < levels.size(); i++) {
      EdgeMatch finer = levels.get(i - 1);
      EdgeMatch level = levels.get(i);
      best = Math.max(best, level.significance());
      if (level.dimension() == 2 && level.grid.meanSpacing() > OCTAVE * finer.grid.meanSpacing()) {
        best = Math.max(best, (finer.significance() + level.significance()) / SPREAD_OF_TWO);
      }
    }
    return best;
  }

  /**
   * By how many standard errors this match leaves less unexplained than another of the same fixed
   * edges, on the cells that both cover. It is 0 if the grids differ.
   */
  public double leadOver(EdgeMatch rival) {
    if (!grid.coincidesWith(rival.grid)) {
      return 0;
    }
    double sum = 0;
    double spread = 1e-12;
    for (int cell = 0; cell < counts.length; cell++) {
      if (counts[cell] > 0 && counts[cell] == rival.counts[cell]) {
        double lead = rival.unexplained(cell) - unexplained(cell);
        sum += lead;
        spread += lead * lead;
      }
    }
    return sum / Math.sqrt(spread);
  }

  private double unexplained(int cell) {
    return squares[cell] - 2 * products[cell];
  }
}
