package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Trilinear;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Judges fields by detail that they were not fitted to. A field that has found the true motion on a
 * coarse level also brings the edges of finer levels together; one that has only bent to please the
 * coarse level pulls them apart. The score at a point is
 *
 * <pre>
 * (∇f·∇m)² / ((|∇f|² + η²)·(|∇m|² + η²))
 * </pre>
 *
 * <p>with η a scan's typical gradient: the normalised gradient fields of Haber and Modersitzki
 * (2006). It holds in any pair of contrasts, and no model here maximises it.
 */
public final class HeldOutDetail {
  private static final int POINTS = 8000;

  /** The points are drawn in so many parts, which threads share. */
  private static final int BATCHES = 8;

  /**
   * Neighbouring points err together, so chance is judged among this many regions along each axis.
   */
  private static final int REGIONS_IN_VOLUME = 5;

  private static final int REGIONS_IN_PLANE = 10;

  /** In standard errors. */
  private static final double SIGNIFICANT = 2.5;

  /** In standard errors: chance reaches this once in twenty times. */
  private static final double LIKELY = 1.65;

  private static final long SEED = 15;

  private final ScalarImage moving;
  private final Grid grid;

  /** Its columns are steps of one length along the fixed image's axes, in that image's voxels. */
  private final AffineTransform steps;

  private final List<Edge> edges = new ArrayList<>();
  private final Map<DisplacementField, double[][]> known = new IdentityHashMap<>();
  private final int regions;
  private final double typicalFixed;
  private final double typicalMoving;

  /** A point of the fixed scan, in its voxels, with the gradient there. */
  private record Edge(double[] index, double[] gradient, int region) {}

  /** Draws points of the fixed scan at a spacing, those on edges more often. */
  public HeldOutDetail(RegistrationRequest request, double spacing, Workers workers) {
    ScalarImage fixed = request.fixed().pyramid().nearest(spacing, workers);
    moving = request.movingLevel(spacing, workers);
    grid = fixed.grid();
    steps = steps(grid, spacing);
    int across = grid.dimension() == 2 ? REGIONS_IN_PLANE : REGIONS_IN_VOLUME;
    regions = (int) Math.pow(across, grid.dimension());
    List<Double> typical =
        workers.map(
            2,
            side ->
                side == 0
                    ? typicalGradient(fixed, spacing)
                    : typicalGradient(moving, spacing * request.magnification()));
    typicalFixed = typical.getFirst();
    typicalMoving = typical.getLast();
    workers.map(BATCHES, batch -> drawn(fixed, across, batch)).forEach(edges::addAll);
  }

  private List<Edge> drawn(ScalarImage fixed, int across, int batch) {
    var random = new SplittableRandom(SEED + batch);
    int wanted = POINTS / BATCHES;
    List<Edge> drawn = new ArrayList<>();
    for (int attempt = 0; attempt < 10 * wanted && drawn.size() < wanted; attempt++) {
      double[] index = anywhere(grid, random);
      double[] gradient = gradient(fixed, index, steps);
      if (random.nextDouble() * typicalFixed < Vectors.length(gradient)) {
        int region = 0;
        for (int axis = 0; axis < index.length; axis++) {
          region = region * across + (int) (across * index[axis] / grid.shape().length(axis));
        }
        drawn.add(new Edge(index, gradient, region));
      }
    }
    return drawn;
  }

  /**
   * Whether a field does better than another beyond chance and by a share of its score, on the
   * points that both have.
   */
  boolean prefers(
      DisplacementField rival, DisplacementField holder, double margin, Workers workers) {
    return gains(rival, holder, margin, SIGNIFICANT, workers);
  }

  /** The same on weaker evidence, for a rival that loses wherever it is not needed. */
  /** x */
  public double[] gain(DisplacementField rival, DisplacementField holder, Workers workers) {
    double[] scores = scores(rival, workers);
    double[] others = scores(holder, workers);
    double[] gains = new double[regions];
    double total = 0;
    for (int i = 0; i < scores.length; i++) {
      if (!Double.isNaN(scores[i] - others[i])) {
        gains[edges.get(i).region] += scores[i] - others[i];
        total += others[i];
      }
    }
    double gain = Arrays.stream(gains).sum();
    return new double[] {gain / total, gain / Vectors.length(gains)};
  }

  boolean leansTo(
      DisplacementField rival, DisplacementField holder, double margin, Workers workers) {
    return gains(rival, holder, margin, LIKELY, workers);
  }

  private boolean gains(
      DisplacementField rival,
      DisplacementField holder,
      double margin,
      double errors,
      Workers workers) {
    double[] scores = scores(rival, workers);
    double[] others = scores(holder, workers);
    double[] gains = new double[regions];
    double total = 0;
    for (int i = 0; i < scores.length; i++) {
      if (!Double.isNaN(scores[i] - others[i])) {
        gains[edges.get(i).region] += scores[i] - others[i];
        total += others[i];
      }
    }
    return isClear(gains, margin * total, errors);
  }

  /**
   * How the contrasts relate at the edges that a field brings together.
   *
   * @param opposed the share of the score from points where one scan brightens as the other darkens
   * @param inverted whether such points show the same edge in both scans, beyond chance
   */
  record Polarity(double opposed, boolean inverted) {}

  /**
   * Within one contrast, gradients oppose each other only by noise or misalignment, and are then no
   * more parallel than any two directions.
   */
  Polarity polarity(DisplacementField field, double margin, Workers workers) {
    double[][] others = partners(field, workers);
    double[] excess = new double[regions];
    double opposed = 0;
    double total = Double.MIN_NORMAL;
    for (int i = 0; i < others.length; i++) {
      Edge edge = edges.get(i);
      double score = score(edge.gradient, others[i]);
      total += Double.isNaN(score) ? 0 : score;
      double cosine =
          Vectors.dot(edge.gradient, others[i])
              / (Vectors.length(edge.gradient) * Vectors.length(others[i]));
      if (cosine < 0) {
        opposed += score;
        excess[edge.region] += score * (1 - 1 / (grid.dimension() * cosine * cosine));
      }
    }
    return new Polarity(opposed / total, isClear(excess, margin * total, SIGNIFICANT));
  }

  /** Whether the regions' gains add up to more than some least one, and so many standard errors. */
  private static boolean isClear(double[] gains, double least, double errors) {
    double gain = Arrays.stream(gains).sum();
    return gain > least && gain > errors * Vectors.length(gains);
  }

  /** The score at each point; NaN where the field leads out of the moving scan. */
  /** x */
  public double[] scores(DisplacementField field, Workers workers) {
    double[][] others = partners(field, workers);
    double[] scores = new double[others.length];
    Arrays.setAll(scores, i -> score(edges.get(i).gradient, others[i]));
    return scores;
  }

  private double score(double[] own, double[] other) {
    double product = Vectors.dot(own, other);
    return product
        * product
        / ((Vectors.dot(own, own) + typicalFixed * typicalFixed)
            * (Vectors.dot(other, other) + typicalMoving * typicalMoving));
  }

  /** The moving scan's gradient where a field takes each point. A holder meets many rivals. */
  private double[][] partners(DisplacementField field, Workers workers) {
    return known.computeIfAbsent(field, _ -> find(field, workers));
  }

  private double[][] find(DisplacementField field, Workers workers) {
    double[][] others = new double[edges.size()][];
    AffineTransform toIndex = moving.grid().physicalToIndex();
    // The gradient is not bent with the field, which could otherwise score by turning coarse edges.
    AffineTransform axes = steps.then(grid.indexToPhysical()).then(field.linear()).then(toIndex);
    workers.forRanges(
        others.length,
        200,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            Edge edge = edges.get(i);
            double[] index = toIndex.apply(field.apply(grid.indexToPhysical().apply(edge.index)));
            others[i] = gradient(moving, index, axes);
          }
        });
    return others;
  }

  /** The root mean square of the differences over a distance to either side. */
  private static double typicalGradient(ScalarImage image, double reach) {
    var random = new SplittableRandom(SEED);
    AffineTransform axes = steps(image.grid(), reach);
    return Math.sqrt(
            DoubleStream.generate(
                    () ->
                        Math.pow(
                            Vectors.length(gradient(image, anywhere(image.grid(), random), axes)),
                            2))
                .limit(POINTS / 4)
                .filter(Double::isFinite)
                .average()
                .orElse(0))
        + 1e-6;
  }

  private static AffineTransform steps(Grid grid, double length) {
    return AffineTransform.scaling(
        Arrays.stream(grid.spacings()).map(own -> length / own).toArray());
  }

  /** Points between the voxels, so that no field gains by the blur of interpolation. */
  private static double[] anywhere(Grid grid, SplittableRandom random) {
    double[] index = new double[grid.dimension()];
    Arrays.setAll(index, axis -> random.nextDouble() * (grid.shape().length(axis) - 1));
    return index;
  }

  /** Central differences along the columns of a matrix. */
  private static double[] gradient(ScalarImage image, double[] index, AffineTransform axes) {
    double[] gradient = new double[index.length];
    double[] ahead = new double[index.length];
    double[] behind = new double[index.length];
    for (int column = 0; column < index.length; column++) {
      for (int row = 0; row < index.length; row++) {
        ahead[row] = index[row] + axes.linear(row, column);
        behind[row] = index[row] - axes.linear(row, column);
      }
      gradient[column] = read(image, ahead) - read(image, behind);
    }
    return gradient;
  }

  private static float read(ScalarImage image, double[] index) {
    Shape shape = image.grid().shape();
    int nx = shape.length(0);
    int ny = shape.length(1);
    boolean flat = index.length == 2;
    float x = (float) index[0];
    float y = (float) index[1];
    float z = flat ? 0 : (float) index[2];
    if (!(x >= 0
        && x < nx - 1
        && y >= 0
        && y < ny - 1
        && (flat || z >= 0 && z < shape.length(2) - 1))) {
      return Float.NaN;
    }
    int at = ((int) z * ny + (int) y) * nx + (int) x;
    return Trilinear.sample(
        image.values(), at, 1, nx, flat ? 0 : nx * ny, x - (int) x, y - (int) y, z - (int) z);
  }
}
