package org.isophase.registration.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Mask;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.ConnectedComponents;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Makes the connected parts of a region move as rigid bodies, and lets the rest give way. */
public final class RigidRegions {
  /** In nodes: how far the change to a part spreads into the tissue around it. */
  private static final double REACH = 1.5;

  /** The rounds in which tissue that a part has crushed is restored. */
  private static final int ROUNDS = 300;

  private RigidRegions() {}

  /** The field with each part moved by the rigid motion nearest to its own. */
  public static DisplacementField imposed(DisplacementField field, Mask region, Workers workers) {
    Grid nodes = field.grid();
    Shape shape = nodes.shape();
    boolean[] held = cornersOf(region, nodes);
    ConnectedComponents parts = ConnectedComponents.of(shape, node -> held[node]);
    Map<Integer, List<Integer>> members = new HashMap<>();
    IntStream.range(0, held.length)
        .filter(node -> held[node])
        .forEach(
            node -> members.computeIfAbsent(parts.label(node), _ -> new ArrayList<>()).add(node));
    float[][] changes = new float[nodes.dimension()][shape.size()];
    members.values().forEach(part -> fit(field, part, changes));
    float[] shares = new float[held.length];
    members.values().forEach(part -> part.forEach(node -> shares[node] = 1));
    float[] near = Filters.gaussian(new ScalarImage(nodes, shares), REACH, workers).values();
    float[][] steps = new float[changes.length][];
    for (int axis = 0; axis < steps.length; axis++) {
      steps[axis] =
          Filters.gaussian(new ScalarImage(nodes, changes[axis]), REACH, workers).values();
      for (int i = 0; i < held.length; i++) {
        steps[axis][i] =
            field.steps(axis)[i]
                + (held[i] ? changes[axis][i] : steps[axis][i] / (near[i] + 0.05f));
      }
    }
    JacobianConstraint.enforce(nodes, steps, node -> held[node], ROUNDS, workers);
    return new DisplacementField(nodes, steps, field.linear());
  }

  /** The nodes that give the region's voxels their steps, or their derivatives from either side. */
  private static boolean[] cornersOf(Mask region, Grid nodes) {
    Shape shape = nodes.shape();
    boolean[] corners = new boolean[shape.size()];
    Shape around = Shape.of(IntStream.range(0, shape.rank()).map(_ -> 3).toArray());
    AffineTransform toNodes = region.grid().indexToPhysical().then(nodes.physicalToIndex());
    for (int voxel = 0; voxel < region.grid().shape().size(); voxel++) {
      if (region.contains(voxel)) {
        double[] place = toNodes.apply(indexOf(region.grid(), voxel));
        for (int corner = 0; corner < around.size(); corner++) {
          int node = 0;
          for (int axis = 0; axis < place.length; axis++) {
            long first = (long) Math.ceil(place[axis] - 1e-3) - 1;
            long last = (long) Math.floor(place[axis] + 1e-3) + 1;
            long index = Math.min(last, first + corner / around.stride(axis) % 3);
            node += Math.clamp(index, 0, shape.length(axis) - 1) * shape.stride(axis);
          }
          corners[node] = true;
        }
      }
    }
    return corners;
  }

  private static double[] indexOf(Grid grid, int offset) {
    return Arrays.stream(grid.shape().index(offset)).asDoubleStream().toArray();
  }

  /** Writes what the steps of one part's nodes lack to be a rigid motion. */
  private static void fit(DisplacementField field, List<Integer> part, float[][] changes) {
    Grid nodes = field.grid();
    List<double[]> points =
        part.stream().map(node -> nodes.indexToPhysical().apply(indexOf(nodes, node))).toList();
    List<double[]> moved = points.stream().map(field::apply).toList();
    AffineTransform rigid =
        PointPairs.of(points, moved).fitRigid(AffineTransform.identity(nodes.dimension()));
    AffineTransform toSteps = field.linear().inverse().then(nodes.physicalToIndex());
    for (int i = 0; i < points.size(); i++) {
      double[] change =
          toSteps.applyToVector(Vectors.minus(rigid.apply(points.get(i)), moved.get(i)));
      for (int axis = 0; axis < change.length; axis++) {
        changes[axis][part.get(i)] = (float) change[axis];
      }
    }
  }
}
