package org.isophase.registration.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.Filters;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.registration.metric.CellWindow;
import org.isophase.registration.metric.Cells;
import org.isophase.registration.metric.Forces;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.problem.Term;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Finds motion too large for a descent, on a very coarse level. Every cell scores every whole
 * displacement d within reach by c(d) = Σ f̂(y − d/2)·m̂(y + d/2), for locally standardised images.
 * Then, as in the coupled convex optimisation of Heinrich and others (2014), each cell takes the d
 * that maximises c(d) − θ·|d − ū|², where ū is the smoothed choice of the round before and θ grows.
 */
final class DiscreteSearch {
  /** The level is so many voxels across a volume, and across a plane. */
  private static final int ACROSS_VOLUME = 24;

  private static final int ACROSS_PLANE = 60;

  /** The search reaches this share of the width along each axis. */
  private static final double REACH = 1.0 / 6;

  private static final int CELL_SIDE = 2;

  /** In voxels: the width over which an image is standardised. */
  private static final double SURROUNDINGS = 1.5;

  /** Variance well below this is noise, and is not blown up. */
  private static final float LEAST_VARIANCE = 1e-4f;

  /** In cells: the width of the smoothing of the choices. */
  private static final double SMOOTHING = 1;

  /** θ of each round, for scores between −1 and 1 and displacements as shares of the reach. */
  private static final float[] COUPLINGS = {0.05f, 0.15f, 0.5f, 1.5f, 5};

  /** The curvature with which a perfectly matched cell asks for its displacement. */
  private static final float FIRMNESS = 30;

  private final Cells cells;
  private final int reach;

  /** Every displacement within reach, along three axes. */
  private final int[][] shifts;

  private final CellWindow window;
  private final float[] fixed;
  private final float[] moving;

  private DiscreteSearch(ScalarImage fixed, ScalarImage moving, int reach, Workers workers) {
    cells = Cells.of(fixed.grid(), CELL_SIDE * fixed.grid().meanSpacing());
    this.reach = reach;
    Shape box =
        Shape.of(IntStream.generate(() -> 2 * reach + 1).limit(fixed.grid().dimension()).toArray());
    shifts = new int[box.size()][];
    Arrays.setAll(
        shifts, i -> Arrays.copyOf(Arrays.stream(box.index(i)).map(at -> at - reach).toArray(), 3));
    window = new CellWindow(cells.grid().shape(), 1 / 3f);
    this.fixed = standardised(fixed, workers);
    this.moving = standardised(moving, workers);
  }

  /** Forces that draw a field without motion to the displacements that were found. */
  static Forces run(Problem problem, Workers workers) {
    RegistrationRequest request = problem.pair();
    Transform start = problem.start();
    double spacing = request.spacingFor(request.dimension() == 2 ? ACROSS_PLANE : ACROSS_VOLUME);
    // The spacing follows the smaller scan, so a far larger fixed one needs a coarser level.
    spacing =
        Math.max(
            spacing,
            request.fixed().extent()
                / (request.dimension() == 2 ? 2 * ACROSS_PLANE : 1.5 * ACROSS_VOLUME));
    ImagePair pair =
        problem.features((Term.Images) problem.terms().getFirst(), spacing, workers).getFirst();
    double[] cubic = pair.fixed().grid().spacings();
    Arrays.fill(cubic, spacing);
    ScalarImage fixed =
        Resampler.onto(pair.fixed().grid().withSpacing(cubic), Interpolation.LINEAR)
            .resample(pair.fixed(), Float.NaN, workers);
    ScalarImage moving =
        new Resampler(fixed.grid(), start, Interpolation.LINEAR)
            .resample(pair.moving(), Float.NaN, workers);
    double width =
        Math.min(request.fixed().extent(), request.moving().extent() / request.magnification());
    int reach = (int) Math.max(1, Math.round(REACH * width / spacing));
    return new DiscreteSearch(fixed, moving, reach, workers).coupled(workers);
  }

  private Forces coupled(Workers workers) {
    List<float[]> scores = workers.map(shifts.length, this::scores);
    int n = cells.grid().dimension();
    float[][] motion = new float[3][cells.count()];
    float[] matches = new float[cells.count()];
    for (float coupling : COUPLINGS) {
      workers.checkCancelled();
      int[] choices = new int[cells.count()];
      workers.forRanges(
          choices.length,
          scores.size() / 4,
          (from, to) -> choose(scores, motion, coupling / (reach * reach), choices, from, to));
      for (int cell = 0; cell < choices.length; cell++) {
        float score = Math.max(0, scores.get(choices[cell])[cell]);
        matches[cell] = score * score + 1e-3f;
        int[] shift = shifts[choices[cell]];
        for (int axis = 0; axis < n; axis++) {
          motion[axis][cell] = matches[cell] * shift[axis];
        }
      }
      // Cells that match nothing follow their neighbours.
      float[] weights = smoothed(matches);
      for (int axis = 0; axis < n; axis++) {
        motion[axis] = smoothed(motion[axis]);
        for (int cell = 0; cell < weights.length; cell++) {
          motion[axis][cell] /= weights[cell];
        }
      }
    }
    Forces forces = Forces.none(cells);
    for (int axis = 0; axis < n; axis++) {
      for (int cell = 0; cell < matches.length; cell++) {
        forces.curvature()[axis][cell] = FIRMNESS * matches[cell];
        forces.gradient()[axis][cell] = -FIRMNESS * matches[cell] * motion[axis][cell] / CELL_SIDE;
      }
    }
    return forces;
  }

  private void choose(
      List<float[]> scores, float[][] near, float coupling, int[] choices, int from, int to) {
    float[] best = new float[to - from];
    Arrays.fill(best, Float.NEGATIVE_INFINITY);
    float[] nearX = near[0];
    float[] nearY = near[1];
    float[] nearZ = near[2];
    for (int choice = 0; choice < scores.size(); choice++) {
      int[] shift = shifts[choice];
      float[] score = scores.get(choice);
      for (int cell = from; cell < to; cell++) {
        float x = shift[0] - nearX[cell];
        float y = shift[1] - nearY[cell];
        float z = shift[2] - nearZ[cell];
        float value = score[cell] - coupling * (x * x + y * y + z * z);
        if (value > best[cell - from]) {
          best[cell - from] = value;
          choices[cell] = choice;
        }
      }
    }
  }

  /** Each cell's mean product under one displacement. What lies outside counts as unrelated. */
  private float[] scores(int choice) {
    Shape shape = cells.voxels().shape();
    int[] shift = shifts[choice];
    int[] from = new int[3];
    int[] to = new int[3];
    int inFixed = 0;
    int inMoving = 0;
    for (int axis = 0; axis < 3; axis++) {
      int back = -shift[axis] / 2;
      int forth = shift[axis] + back;
      from[axis] = -Math.min(back, forth);
      to[axis] = shape.length(axis) - Math.max(back, forth);
      inFixed += back * shape.stride(axis);
      inMoving += forth * shape.stride(axis);
    }
    float share = (float) Math.pow(CELL_SIDE, -shape.rank());
    Shape nodes = cells.grid().shape();
    float[] sums = new float[nodes.size()];
    for (int z = from[2]; z < to[2]; z++) {
      for (int y = from[1]; y < to[1]; y++) {
        int row = (z * shape.length(1) + y) * shape.length(0);
        int cell = (z / CELL_SIDE * nodes.length(1) + y / CELL_SIDE) * nodes.length(0);
        for (int x = from[0]; x < to[0]; x++) {
          sums[cell + x / CELL_SIDE] +=
              share * fixed[row + x + inFixed] * moving[row + x + inMoving];
        }
      }
    }
    window.apply(sums);
    return sums;
  }

  private float[] smoothed(float[] values) {
    return Filters.gaussian(new ScalarImage(cells.grid(), values), SMOOTHING, Workers.SERIAL)
        .values();
  }

  private static float[] standardised(ScalarImage image, Workers workers) {
    double[] sigmas =
        DoubleStream.generate(() -> SURROUNDINGS).limit(image.grid().dimension()).toArray();
    float[] detail = Filters.detail(image, sigmas, 0, workers).values();
    float[] squares = new float[detail.length];
    for (int i = 0; i < squares.length; i++) {
      squares[i] = detail[i] * detail[i];
    }
    float[] variance =
        Filters.gaussian(new ScalarImage(image.grid(), squares), sigmas, workers).values();
    for (int i = 0; i < detail.length; i++) {
      detail[i] /= (float) Math.sqrt(variance[i] + LEAST_VARIANCE);
    }
    return detail;
  }
}
