package org.isophase.registration.metric;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Local correlation in overlapping windows: about the mean of log(ε + 1 − r). That is the
 * likelihood of a window whose noise is unknown, so each window is trusted as far as it fits. The
 * least misfit ε follows the typical one, which keeps a few perfect windows from outweighing all
 * the others.
 *
 * <p>Sums are gathered in cells of a few voxels, and a window is a cell with its neighbours.
 */
final class DenseCorrelation implements DenseCost {
  /** In the finest spacing: the side of a cell. */
  private static final int SIDE = 3;

  /** The weight of a neighbouring cell in a window; less across thick slices. */
  private static final float NEIGHBOUR = 0.11f;

  /**
   * Added to both variances and to the covariance, so that windows which hold little but noise
   * match and exert no force.
   */
  private static final float FLAT = 4e-4f;

  /** ε is this plus the typical misfit. */
  private static final double LEAST_MISFIT = 0.005;

  /** Where the match is poor its curvature is unknown, and steps are kept short. */
  private static final float DAMPING = 0.1f;

  /** Noise adds to the curvature, which would keep the steps too short; this share is taken. */
  private static final float SIGNAL = 0.7f;

  private final Shape shape;
  private final int[] box = {1, 1, 1};
  private final Grid cells;
  private final CellWindow window;

  /**
   * For each cell the count of voxels and the sums of f, m, f², m² and f·m. Later the first four
   * are the factors of f, m and 1 in a voxel's first derivative, and its second.
   */
  private final float[][] sums;

  /** For each cell the correlation of its window, to which flat windows add nothing. */
  private final float[] correlations;

  private final float[] fixed;

  /** A row of zeros. */
  private final float[] blank;

  /** For each voxel of a row, its cell. */
  private final int[] cellOf;

  DenseCorrelation(ScalarImage image) {
    fixed = image.values();
    Grid grid = image.grid();
    shape = grid.shape();
    double least = grid.leastSpacing();
    int[] lengths = shape.lengths();
    double[] spacings = grid.spacings();
    double[] middle = new double[lengths.length];
    for (int axis = 0; axis < lengths.length; axis++) {
      box[axis] = (int) Math.max(1, Math.round(SIDE * least / spacings[axis]));
      lengths[axis] = Math.ceilDiv(lengths[axis], box[axis]);
      spacings[axis] = box[axis];
      middle[axis] = (box[axis] - 1) / 2.0;
    }
    cells =
        new Grid(
            Shape.of(lengths),
            AffineTransform.scaling(spacings)
                .then(AffineTransform.translation(middle))
                .then(grid.indexToPhysical()));
    float[] weights = new float[3];
    for (int axis = 0; axis < lengths.length; axis++) {
      weights[axis] =
          (float) (NEIGHBOUR * Math.pow(Math.min(1, SIDE * least / cells.spacing(axis)), 2));
    }
    window = new CellWindow(cells.shape(), weights);
    blank = new float[shape.length(0)];
    cellOf = IntStream.range(0, blank.length).map(x -> x / box[0]).toArray();
    sums = new float[6][cells.shape().size()];
    correlations = new float[cells.shape().size()];
  }

  @Override
  public double compare(float[] moving, Workers workers) {

    gather(moving, workers);
    workers.forEach(sums.length, part -> window.apply(sums[part]));
    int count = sums[0].length;
    int tasks = Math.ceilDiv(count, 2048);
    double[] variances =
        workers.sum(tasks, 2, task -> centre(2048 * task, Math.min(count, 2048 * (task + 1))));
    float gain = (float) Math.sqrt((variances[1] + FLAT) / (variances[0] + FLAT));
    double[] totals =
        workers.sum(
            tasks, 2, task -> correlate(gain, 2048 * task, Math.min(count, 2048 * (task + 1))));
    double misfit = totals[0] / (totals[1] + Double.MIN_NORMAL);

    float floor = (float) (LEAST_MISFIT + misfit);
    workers.forRanges(count, 16, (from, to) -> factorise(floor, from, to));
    workers.forEach(4, part -> window.apply(sums[part]));
    return Math.log(misfit + 1e-6) / 2;
  }

  /** The eighth power of r leaves little of what chance matches. */
  @Override
  public Optional<ScalarImage> matches() {
    float[] powers = new float[correlations.length];
    for (int i = 0; i < powers.length; i++) {
      float square = correlations[i] * correlations[i];
      powers[i] = square * square * square * square;
    }
    double least = cells.leastSpacing();
    double[] sigmas = Arrays.stream(cells.spacings()).map(spacing -> least / spacing).toArray();
    return Optional.of(Filters.gaussian(new ScalarImage(cells, powers), sigmas, Workers.SERIAL));
  }

  private void gather(float[] moving, Workers workers) {
    workers.forRanges(
        cells.shape().lines(0),
        64 * cells.shape().length(0),
        (from, to) -> {
          int[] starts = new int[box[1] * box[2]];
          for (int row = from; row < to; row++) {
            gatherRow(moving, row, starts);
          }
        });
  }

  /** Sums one row of cells. */
  private void gatherRow(float[] moving, int row, int[] starts) {
    int nx = shape.length(0);
    int ny = shape.length(1);
    int y0 = row % cells.shape().length(1) * box[1];
    int z0 = row / cells.shape().length(1) * box[2];
    int lines = 0;
    int blanks = 0;
    for (int z = z0; z < Math.min(shape.length(2), z0 + box[2]); z++) {
      for (int y = y0; y < Math.min(ny, y0 + box[1]); y++) {
        int at = (z * ny + y) * nx;
        if (Arrays.equals(fixed, at, at + nx, blank, 0, nx)
            && Arrays.equals(moving, at, at + nx, blank, 0, nx)) {
          blanks++;
        } else {
          starts[lines++] = at;
        }
      }
    }
    for (int x0 = 0, cell = row * cells.shape().length(0); x0 < nx; x0 += box[0], cell++) {
      gatherCell(moving, starts, lines, blanks, x0, cell);
    }
  }

  /**
   * Sums a cell's part of so many rows, and counts that of some more which are blank in both
   * images.
   */
  private void gatherCell(float[] moving, int[] starts, int lines, int blanks, int x0, int cell) {
    int width = Math.min(box[0], blank.length - x0);
    int count = width * blanks;
    float sumF = 0;
    float sumM = 0;
    float ff = 0;
    float mm = 0;
    float fm = 0;
    // One loop, since setting up another costs more than a cell's few voxels in a row do.
    for (int line = 0, x = 0; line < lines; ) {
      int i = starts[line] + x0 + x;
      float f = fixed[i];
      float m = moving[i];
      if (!Float.isNaN(f + m)) {
        count++;
        sumF += f;
        sumM += m;
        ff += f * f;
        mm += m * m;
        fm += f * m;
      }
      if (++x == width) {
        x = 0;
        line++;
      }
    }
    sums[0][cell] = count;
    sums[1][cell] = sumF;
    sums[2][cell] = sumM;
    sums[3][cell] = ff;
    sums[4][cell] = mm;
    sums[5][cell] = fm;
  }

  /** Turns the windows' sums into means and (co)variances. Returns each image's total variance. */
  private double[] centre(int from, int to) {
    double[] totals = new double[2];
    for (int i = from; i < to; i++) {
      float share = sums[0][i] >= 1 ? 1 / sums[0][i] : 0;
      float meanF = sums[1][i] *= share;
      float meanM = sums[2][i] *= share;
      totals[0] += sums[3][i] = positive(sums[3][i] * share - meanF * meanF);
      totals[1] += sums[4][i] = positive(sums[4][i] * share - meanM * meanM);
      sums[5][i] = sums[5][i] * share - meanF * meanM;
    }
    return totals;
  }

  /**
   * Turns the windows' covariances into r. Returns the sum of 1 − r, in which windows with more
   * structure count more, and that of their weights.
   *
   * @param gain how much stronger the moving image's contrast is, and so what is flat in it
   */
  private double[] correlate(float gain, int from, int to) {
    double misfit = 0;
    double all = 0;
    for (int i = from; i < to; i++) {
      float ownF = sums[3][i];
      float ownM = sums[4][i];
      float scale = 1 / (float) Math.sqrt((ownF + FLAT / gain) * (ownM + FLAT * gain));
      float r = 1 - positive(1 - (sums[5][i] + FLAT) * scale);
      sums[3][i] = scale;
      sums[4][i] = ownM + FLAT * gain;
      sums[5][i] = r;
      correlations[i] = positive(r - FLAT * scale);
      float structure = (float) Math.sqrt(ownF * ownM);
      misfit += structure * (1 - r);
      all += structure;
    }
    return new double[] {misfit, all};
  }

  private void factorise(float floor, int from, int to) {
    for (int i = from; i < to; i++) {
      float meanF = sums[1][i];
      float meanM = sums[2][i];
      float scale = sums[3][i];
      float variance = sums[4][i];
      float r = sums[5][i];
      // A flat window has no say, and one that matches nothing no more than half of one.
      float say = (1 - FLAT * scale) * (1 + positive(r)) / 2;
      float trust = sums[0][i] >= 1 ? positive(say) / (floor + 1 - r) : 0;
      float byF = -trust * scale;
      float byM = trust * r / variance;
      sums[0][i] = byF;
      sums[1][i] = byM;
      sums[2][i] = -byF * meanF - byM * meanM;
      sums[3][i] = SIGNAL * trust * (positive(r) + DAMPING) / variance;
    }
  }

  @Override
  public void differentiate(float[] moving, int row, float[] first, float[] second) {
    int nx = first.length;
    int ny = shape.length(1);
    int cell =
        (row / ny / box[2] * cells.shape().length(1) + row % ny / box[1]) * cells.shape().length(0);
    float[] byF = sums[0];
    float[] byM = sums[1];
    float[] constant = sums[2];
    float[] curvature = sums[3];
    for (int x = 0, at = row * nx; x < nx; x++) {
      int own = cell + cellOf[x];
      first[x] = byF[own] * fixed[at + x] + byM[own] * moving[at + x] + constant[own];
      second[x] = curvature[own];
    }
  }

  /** {@link Math#max} would spend time on NaN and on the sign of 0. */
  private static float positive(float value) {
    return value > 0 ? value : 0;
  }
}
