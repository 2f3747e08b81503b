package org.isophase.registration.metric;

import java.util.List;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The forces of any metric, with every voxel as a sample and each cell as a neighbourhood. The
 * derivatives by the fixed values come from comparing the images the other way round. The curvature
 * is Fisher's: the mean square of the derivatives, times the outer product of the gradients.
 */
final class SampledDenseCost implements DenseCost {
  /** In cells: the width over which the derivatives' squares are averaged. */
  private static final double AVERAGE = 2;

  /** A neighbourhood is so many cells wide, which gives a local metric enough points. */
  private static final int NEIGHBOURHOOD = 2;

  private final Metric metric;
  private final Cells cells;
  private final Workers workers;
  private final Shape shape;

  SampledDenseCost(Metric metric, Cells cells, Workers workers) {
    this.metric = metric;
    this.cells = cells;
    this.workers = workers;
    shape = cells.voxels().shape();
  }

  private record Derivatives(double cost, float[] byValue) {}

  @Override
  public Forces compare(float[] fixed, float[] moving) {
    for (int i = 0; i < fixed.length; i++) {
      if (Float.isNaN(fixed[i] + moving[i])) {
        fixed[i] = Float.NaN;
        moving[i] = Float.NaN;
      }
    }
    List<Derivatives> both =
        workers.map(2, side -> side == 0 ? derivatives(moving, fixed) : derivatives(fixed, moving));
    float[] byFixed = both.getFirst().byValue;
    float[] byMoving = both.getLast().byValue;
    float[][] sums = new float[3][cells.count()];
    cells.forEachVoxel(
        workers,
        (cell, i) -> {
          if (!Float.isNaN(fixed[i])) {
            sums[0][cell]++;
            sums[1][cell] += byFixed[i] * byFixed[i];
            sums[2][cell] += byMoving[i] * byMoving[i];
          }
        });
    float[][] means = cells.smoothed(sums, AVERAGE, workers);
    Forces forces = Forces.none(cells);
    cells.forEachVoxel(
        workers,
        (cell, i) -> {
          if (!Float.isNaN(fixed[i])) {
            add(forces, cell, fixed, i, -byFixed[i], means[1][cell] / means[0][cell]);
            add(forces, cell, moving, i, byMoving[i], means[2][cell] / means[0][cell]);
          }
        });
    double cost = (both.getFirst().cost + both.getLast().cost) / 2;
    return new Forces(cells, forces.gradient(), forces.curvature(), cost);
  }

  private Derivatives derivatives(float[] reference, float[] values) {
    Cost cost = metric.cost(new MetricSamples(reference, this::neighbourhoods));
    double[] sums = new double[cost.size()];
    cost.gather(values, 0, values.length, sums);
    var found = new Derivatives(cost.value(sums), new float[values.length]);
    cost.differentiate(sums, values, 0, values.length, found.byValue);
    return found;
  }

  private int[] neighbourhoods() {
    int[] numbers = new int[shape.size()];
    Cells.of(cells.voxels(), NEIGHBOURHOOD * cells.grid().meanSpacing())
        .forEachVoxel(Workers.SERIAL, (cell, i) -> numbers[i] = cell);
    return numbers;
  }

  /** Adds what one voxel of one image contributes, which moves by half of a step. */
  private void add(Forces forces, int cell, float[] image, int i, float derivative, float square) {
    float x = slope(image, i, 0);
    float y = slope(image, i, 1);
    float z = slope(image, i, 2);
    float share = 0.5f / cells.box().size();
    forces.gradient()[0][cell] += share * derivative * x;
    forces.gradient()[1][cell] += share * derivative * y;
    forces.gradient()[2][cell] += share * derivative * z;
    float[][] curvature = forces.curvature();
    curvature[0][cell] += share * square * x * x;
    curvature[1][cell] += share * square * y * y;
    curvature[2][cell] += share * square * z * z;
    curvature[3][cell] += share * square * x * y;
    curvature[4][cell] += share * square * x * z;
    curvature[5][cell] += share * square * y * z;
  }

  /** The central difference for each cell's length; 0 at a border or a gap. */
  private float slope(float[] image, int i, int axis) {
    int stride = shape.stride(axis);
    int place = i / stride % shape.length(axis);
    float rise =
        place > 0 && place < shape.length(axis) - 1 ? image[i + stride] - image[i - stride] : 0;
    return Float.isNaN(rise) ? 0 : rise * cells.box().length(axis) / 2;
  }
}
