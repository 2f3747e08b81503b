package org.isophase.verdict.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Mask;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * How well a pair pins down any field, from the pair and the field alone. The field is split into
 * octaves b. Each is expected to move by as much as it was seen to, σ_b, and is known only as well
 * as the {@link SharedEdges} within half of its wavelength pin it down, so that the variance is
 *
 * <pre>
 * v(x) = a² + k·σ₀²(x) + Σ_b tr (I / σ_b²(x) + Σ_window H)⁻¹
 * </pre>
 *
 * <p>Here a is the ambiguity of scans that are not alike. The second term stands for motion finer
 * than the field's own. In featureless tissue v grows towards the size of the motion itself.
 */
final class Posterior {
  /** The finest level that is looked at has at most this many voxels. */
  private static final double MAX_VOXELS = 4.5e6;

  /** The coarsest level is at least this many voxels wide. */
  private static final int LEAST_ACROSS = 20;

  /** An octave's window, as a share of the Gaussian that ends the octave. */
  private static final double WINDOW = 0.6;

  /** What a cell's H is worth, as found on abdomens under known motion. */
  private static final double MEASUREMENTS = 250;

  /**
   * Noise and interpolation turn an edge's gradients a little, so it seems to fix the motion along
   * itself with this share of its strength. Smooth skin over featureless fat slides all the same.
   */
  private static final double STRAY = 0.025;

  /** Motion finer than the field's own has this share of the variance of its finest octave. */
  private static final double UNRESOLVED = 0.3;

  /**
   * An octave is expected to move by at least this share of its Gaussian, even if none was seen.
   */
  private static final double LEAST_STRAIN = 0.005;

  /**
   * Scans that differ define what corresponds only to this share of their {@link
   * SharedEdges#sharpness}.
   */
  private static final double AMBIGUITY = 0.4;

  /**
   * Scans that share less of their edges are of two bodies or stains, and leave open what
   * corresponds. A field can fake more of a picture's edges than of a volume's.
   */
  private static final double[] ALIKE = {0.85, 0.72};

  /**
   * It does so by wrinkles, which one body's motion lacks. So pictures must keep the second share
   * of their edges when the field is smoothed over the first share of the width.
   */
  private static final double WRINKLE = 0.02;

  private static final double KEPT = 0.6;

  /** Noise alone gives no cell this multiple of the contrast of the blankest ones. */
  private static final double ABOVE_NOISE = 1.5;

  /** Tissue differs from the scan's surroundings by this share of its range of values. */
  private static final float TISSUE = 0.1f;

  private final Grid grid;
  private final int n;
  private final float[][] precision;
  private final ScalarImage telling;
  private final ScalarImage fit;
  private final float[] contrast;
  private final double sharedEdges;
  private final boolean alike;
  private final Mask tissue;
  private final float[] variance;
  private final Workers workers;

  Posterior(RegistrationRequest pair, DisplacementField field, Workers workers) {
    this.workers = workers;
    n = pair.dimension();
    double finest =
        Math.max(
            pair.finestSpacing(), Math.pow(pair.fixed().grid().volume() / MAX_VOXELS, 1.0 / n));
    SharedEdges edges = SharedEdges.of(pair, field, finest, workers);
    grid = edges.grid();
    precision = edges.precision();
    contrast = edges.contrast();
    tissue = tissue(edges.brightness());
    SharedEdges sharpest = edges;
    // Stains and tracers share nothing but their coarser structure.
    for (double spacing = 2 * finest; spacing <= pair.spacingFor(LEAST_ACROSS); spacing *= 2) {
      SharedEdges coarse = SharedEdges.of(pair, field, spacing, workers);
      add(coarse);
      sharpest = coarse.sharpness() < sharpest.sharpness() ? coarse : sharpest;
    }
    Resampler onto = Resampler.onto(grid, Interpolation.LINEAR);
    telling = onto.resample(new ScalarImage(sharpest.grid(), sharpest.telling()), 0, workers);
    fit = onto.resample(new ScalarImage(sharpest.grid(), sharpest.fit()), 0, workers);
    sharedEdges = sharpest.meanFit();
    alike =
        sharedEdges >= ALIKE[n - 2]
            && (n > 2 || withoutWrinkles(pair, field, sharpest).meanFit() >= KEPT);
    variance = new float[grid.shape().size()];
    Arrays.fill(variance, (float) Math.pow(AMBIGUITY * sharpest.sharpness(), 2));
    DisplacementField cells = field.on(grid, workers);
    List<float[]> finer = IntStream.range(0, n).mapToObj(cells::steps).toList();
    int longest = Arrays.stream(grid.shape().lengths()).max().orElseThrow();
    for (int sigma = 1; sigma == 1 || sigma < longest / 2; sigma *= 2) {
      List<float[]> coarser = lowPassed(finer, sigma);
      addOctave(energy(finer, coarser, sigma), sigma);
      finer = coarser;
    }
  }

  /** Where the fixed scan shows something and the moving one is in view, on the map's grid. */
  Mask tissue() {
    return tissue;
  }

  /** The v(x) of each cell. */
  float[] variance() {
    return variance;
  }

  /** Each cell's r², on the level that defines best what corresponds. */
  ScalarImage fit() {
    return fit;
  }

  /** The mean r² of that level's edges. */
  double sharedEdges() {
    return sharedEdges;
  }

  /**
   * The share of the tissue that passes a test, and has more contrast than half of it and noise.
   */
  double shareAtEdges(IntPredicate test) {
    int[] cells = IntStream.range(0, contrast.length).filter(tissue::contains).toArray();
    float[] own = new float[cells.length];
    for (int i = 0; i < own.length; i++) {
      own[i] = contrast[cells[i]];
    }
    Intensities all = Intensities.of(own);
    if (all.isEmpty()) {
      return 0;
    }
    double least = Math.max(all.quantile(0.5), ABOVE_NOISE * all.quantile(0.1));
    return (double)
            Arrays.stream(cells).filter(cell -> contrast[cell] > least && test.test(cell)).count()
        / cells.length;
  }

  /** Whether the scans are of one body, in contrasts that show the same edges. */
  boolean areAlike() {
    return alike;
  }

  private SharedEdges withoutWrinkles(
      RegistrationRequest pair, DisplacementField field, SharedEdges level) {
    double sigma = WRINKLE * pair.fixed().extent() / field.grid().meanSpacing();
    double spacing = level.grid().meanSpacing() / SharedEdges.SIDE;
    return SharedEdges.of(pair, Filters.gaussian(field, sigma, workers), spacing, workers);
  }

  private Mask tissue(float[] brightness) {
    Shape shape = grid.shape();
    float[] rim = brightness.clone();
    // The outermost cells may hold no voxel with a gradient, so the rim is two cells deep.
    for (int i = 0; i < rim.length; i++) {
      int x = i % shape.length(0);
      int y = i / shape.length(0) % shape.length(1);
      if (x > 1 && y > 1 && x < shape.length(0) - 2 && y < shape.length(1) - 2) {
        rim[i] = Float.NaN;
      }
    }
    float surroundings = surroundings(Intensities.of(rim));
    return Mask.of(grid, i -> Math.abs(brightness[i] - surroundings) > TISSUE);
  }

  /** They are dark, or white under a microscope; a body may cover most of the rim, or all of it. */
  private static float surroundings(Intensities rim) {
    if (rim.isEmpty()) {
      return 0;
    }
    float low = rim.quantile(0.25);
    if (low >= 0.5) {
      return rim.quantile(0.75);
    }
    // Noise lifts a blank background above the darkest values.
    return low - rim.quantile(0.05) < TISSUE / 4 ? low : 0;
  }

  private void add(SharedEdges coarse) {
    float share = (float) Math.pow(grid.meanSpacing() / coarse.grid().meanSpacing(), n);
    workers.forEach(
        precision.length,
        element -> {
          float[] values =
              Resampler.onto(grid, Interpolation.LINEAR)
                  .resample(
                      new ScalarImage(coarse.grid(), coarse.precision()[element]),
                      0,
                      Workers.SERIAL)
                  .values();
          for (int i = 0; i < values.length; i++) {
            precision[element][i] += share * values[i];
          }
        });
  }

  /** 2·G − G·G for a Gaussian G, which alone would leave much of the long waves in each octave. */
  private List<float[]> lowPassed(List<float[]> steps, double sigma) {
    return workers.map(
        n,
        axis -> {
          ScalarImage once =
              Filters.gaussian(new ScalarImage(grid, steps.get(axis)), sigma, Workers.SERIAL);
          float[] values = Filters.gaussian(once, sigma, Workers.SERIAL).values();
          float[] smooth = once.values();
          for (int i = 0; i < values.length; i++) {
            values[i] = 2 * smooth[i] - values[i];
          }
          return values;
        });
  }

  /** σ_b² for each component: half from the neighbourhood, and half from all the tissue. */
  private float[] energy(List<float[]> finer, List<float[]> coarser, int sigma) {
    float[] squares = new float[variance.length];
    for (int axis = 0; axis < n; axis++) {
      float[] a = finer.get(axis);
      float[] b = coarser.get(axis);
      float area = (float) Math.pow(grid.spacing(axis), 2) / n;
      for (int i = 0; i < squares.length; i++) {
        squares[i] += area * (a[i] - b[i]) * (a[i] - b[i]);
      }
    }
    double sum = 0;
    for (int i = 0; i < squares.length; i++) {
      sum += tissue.contains(i) ? squares[i] : 0;
    }
    float everywhere =
        (float)
            (sum / Math.max(1, tissue.count()) / 2
                + Math.pow(LEAST_STRAIN * sigma * grid.meanSpacing(), 2));
    float[] energy = Filters.gaussian(new ScalarImage(grid, squares), 2 * sigma, workers).values();
    for (int i = 0; i < energy.length; i++) {
      energy[i] = energy[i] / 2 + everywhere;
    }
    return energy;
  }

  private void addOctave(float[] energy, int sigma) {
    double window = WINDOW * sigma;
    float[][] h =
        workers
            .map(
                precision.length,
                element ->
                    Filters.gaussian(
                            new ScalarImage(grid, precision[element]), window, Workers.SERIAL)
                        .values())
            .toArray(float[][]::new);
    float[] covered = Filters.gaussian(telling, window, workers).values();
    float[][] cells = new float[3][];
    Arrays.setAll(cells, axis -> cellsWithin(window, grid.shape().length(axis)));
    int nx = cells[0].length;
    int ny = cells[1].length;
    double unresolved = sigma == 1 ? n * UNRESOLVED : 0;

    workers.forRanges(
        variance.length,
        32,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double count =
                MEASUREMENTS * cells[0][i % nx] * cells[1][i / nx % ny] * cells[2][i / nx / ny];
            // Sharp edges at the rim of a window say little of its blank middle.
            count *= covered[i] * covered[i];
            variance[i] += (float) (energy[i] * (unresolved + left(h, i, count * energy[i])));
          }
        });
  }

  /** How many cells of a line a Gaussian window holds at each place: fewer near the ends. */
  private static float[] cellsWithin(double sigma, int length) {
    float[] counts = new float[length];
    int reach = (int) Math.ceil(3 * sigma);
    for (int i = 0; i < length; i++) {
      for (int j = Math.max(0, i - reach); j < Math.min(length, i + reach + 1); j++) {
        counts[i] += (float) Math.exp(-0.5 * Math.pow((i - j) / sigma, 2));
      }
    }
    return counts;
  }

  /** tr (I + factor·H)⁻¹: how many components' worth of variance the data leave. */
  private double left(float[][] h, int cell, double factor) {
    double stray = STRAY * (h[0][cell] + h[1][cell] + h[2][cell]);
    double xx = 1 + factor * positive(h[0][cell] - stray);
    double yy = 1 + factor * positive(h[1][cell] - stray);
    double zz = 1 + factor * positive(h[2][cell] - stray);
    double xy = factor * h[3][cell];
    double xz = factor * h[4][cell];
    double yz = factor * h[5][cell];
    double withoutX = yy * zz - yz * yz;
    double minors = withoutX + xx * zz - xz * xz + xx * yy - xy * xy;
    double determinant = xx * withoutX - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    double trace = minors / determinant - (3 - n);
    // H may be indefinite along an edge, which then counts as telling nothing.
    double most = Math.min(n, n - 1 + 1 / (xx + yy + zz - 2));
    return determinant > 0 && trace > 0 ? Math.min(trace, most) : most;
  }

  private static double positive(double value) {
    return value > 0 ? value : 0;
  }
}
