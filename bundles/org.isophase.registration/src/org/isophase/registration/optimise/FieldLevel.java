package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.DenseCost;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.model.FieldModel;
import org.isophase.registration.model.Forces;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.problem.Term;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** A problem at one resolution, which gives the forces on any field. It serves one caller. */
final class FieldLevel {
  /** An axis that keeps more voxels than this can spare those at its two ends. */
  private static final int LONG_AXIS = 40;

  /** The curvature with which one landmark holds its nodes: that of many well matched cells. */
  private static final double LANDMARK = 150;

  /** The finest level is not smoothed, so more of what it shows is noise and aliasing. */
  private static final double FINEST_WEIGHT = 0.58;

  private final Problem problem;
  private final FieldModel model;
  private final double spacing;
  private final double weight;
  private final Workers workers;
  private final Lattice lattice;
  private final Optional<DisplacementField> start;
  private final List<Comparison> comparisons = new ArrayList<>();
  private final Forces forces;

  /** The steps of the last comparison, and its cost. */
  private float[][] compared = {};

  private double cost;

  /** One feature of one term, with room for its moving image on the fixed voxels. */
  private record Comparison(
      ScalarImage moving, float[] warped, DenseCost cost, ChainRule chain, double weight) {}

  /** A level that so many finer ones follow. */
  FieldLevel(Problem problem, FieldModel model, double spacing, int finerLevels, Workers workers) {
    weight = finerLevels == 0 ? FINEST_WEIGHT : 1;
    this.problem = problem;
    this.model = model;
    this.spacing = spacing;
    this.workers = workers;
    Grid voxels = ImagePair.of(problem.pair(), spacing, workers).fixed().grid();
    lattice = Lattice.over(voxels, Lattice.nodeDistance(voxels, spacing, finerLevels));
    forces = Forces.none(nodes());
    start = problem.pair().initialField().map(field -> field.on(nodes(), workers));
    for (Term term : problem.terms()) {
      if (term instanceof Term.Images images) {
        List<ImagePair> features = problem.features(images, spacing, workers);
        features.forEach(feature -> add(feature, images.metric(), term.weight() / features.size()));
      }
    }
  }

  /**
   * A reduced image without its outermost voxels, which were smoothed from one side only and so
   * show a place further in.
   */
  private static ScalarImage withoutRim(ScalarImage level, Scan scan) {
    Shape shape = level.grid().shape();
    float[] values = level.values();
    for (int axis = 0; axis < shape.rank(); axis++) {
      int length = shape.length(axis);
      if (length > LONG_AXIS && length < scan.grid().shape().length(axis)) {
        values = values == level.values() ? values.clone() : values;
        for (int stride = shape.stride(axis), at = 0; at < values.length; at += length * stride) {
          Arrays.fill(values, at, at + stride, Float.NaN);
          Arrays.fill(values, at + (length - 1) * stride, at + length * stride, Float.NaN);
        }
      }
    }
    return new ScalarImage(level.grid(), values);
  }

  private void add(ImagePair whole, Metric metric, double share) {
    var feature =
        new ImagePair(
            withoutRim(whole.fixed(), problem.pair().fixed()),
            withoutRim(whole.moving(), problem.pair().moving()));
    ScalarImage fixed =
        feature.fixed().grid().coincidesWith(lattice.voxels())
            ? feature.fixed()
            : Resampler.onto(lattice.voxels(), Interpolation.LINEAR)
                .resample(feature.fixed(), Float.NaN, workers);
    var chain =
        new ChainRule(lattice, new ImagePair(fixed, feature.moving()), problem.pair().initial());
    comparisons.add(
        new Comparison(
            feature.moving(), new float[voxels()], metric.denseCost(fixed), chain, share));
  }

  double spacing() {
    return spacing;
  }

  Grid nodes() {
    return lattice.nodes();
  }

  int voxels() {
    return lattice.voxels().shape().size();
  }

  /** The whole mapping: the problem's start with further steps at the nodes. */
  DisplacementField mapping(float[][] steps) {
    float[][] whole = model.axis().map(direction -> along(direction, steps)).orElse(steps).clone();
    for (int axis = 0; start.isPresent() && axis < whole.length; axis++) {
      float[] own = whole[axis];
      whole[axis] = start.get().steps(axis).clone();
      for (int i = 0; i < whole[axis].length; i++) {
        whole[axis][i] += own[i];
      }
    }
    return new DisplacementField(nodes(), whole, problem.pair().initial());
  }

  /** The forces keep steps to one direction, but restoring a crushed volume does not. */
  private float[][] along(double[] direction, float[][] steps) {
    double[] d = Vectors.unit(nodes().physicalToIndex().applyToVector(direction));
    float[][] kept = new float[steps.length][steps[0].length];
    for (int a = 0; a < steps.length; a++) {
      for (int b = 0; b < steps.length; b++) {
        for (int i = 0; i < kept[a].length; i++) {
          kept[a][i] += (float) (d[a] * d[b]) * steps[b][i];
        }
      }
    }
    return kept;
  }

  /** The cost of the images under some steps, which must not change afterwards. */
  double cost(float[][] steps) {
    if (steps != compared) {
      var resampler = new Resampler(lattice.voxels(), mapping(steps), Interpolation.LINEAR);
      cost = 0;
      for (Comparison each : comparisons) {
        resampler.resample(each.moving, Float.NaN, each.warped, workers);
        cost += each.weight * each.cost.compare(each.warped, workers);
      }
      compared = steps;
    }
    return cost;
  }

  /** How surely the first images match at each node under a field, if their metric can tell. */
  Optional<float[]> matches(float[][] steps) {
    cost(steps);
    return comparisons.stream()
        .findFirst()
        .flatMap(each -> each.cost.matches())
        .map(
            map ->
                Resampler.onto(nodes(), Interpolation.LINEAR).resample(map, 0, workers).values());
  }

  /** The steps under which both scans lie as their headers say. */
  float[][] stepsToHeaders() {
    AffineTransform back =
        nodes()
            .indexToPhysical()
            .then(problem.pair().initial().inverse())
            .then(nodes().physicalToIndex());
    Shape shape = nodes().shape();
    float[][] steps = new float[shape.rank()][shape.size()];
    double[] node = new double[steps.length];
    double[] place = new double[steps.length];
    for (int i = 0; i < shape.size(); i++) {
      for (int axis = 0; axis < node.length; axis++) {
        node[axis] = i / shape.stride(axis) % shape.length(axis);
      }
      back.apply(node, place);
      for (int axis = 0; axis < node.length; axis++) {
        steps[axis][i] =
            (float) (place[axis] - node[axis])
                - (start.isPresent() ? start.get().steps(axis)[i] : 0);
      }
    }
    return steps;
  }

  /** The forces on a field, which hold until the next call. */
  Forces forces(float[][] steps) {
    cost(steps);
    DisplacementField field = mapping(steps);
    forces.clear();
    for (Comparison each : comparisons) {
      each.chain.add(each.cost, each.warped, field, weight * each.weight, forces, workers);
    }
    for (Term term : problem.terms()) {
      if (term instanceof Term.Landmarks marks) {
        for (int i = 0; i < marks.points().size(); i++) {
          double[] reached = field.apply(marks.points().get(i));
          double[] miss = Vectors.minus(reached, marks.partners().get(i));
          // A landmark is placed only to about a voxel, within which the images know better.
          double square = Vectors.dot(miss, miss);
          double share = square / (square + spacing * spacing);
          forces.addSpring(
              marks.points().get(i),
              field.linear().inverse().applyToVector(miss),
              share * LANDMARK * term.weight());
        }
      }
    }
    model.axis().ifPresent(forces::confineTo);
    return forces;
  }
}
