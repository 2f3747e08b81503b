package org.isophase.registration.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Jacobian;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Keeps a field from crushing space. Each corner of a cell whose volume is too small has its nodes
 * moved as little as restores it, again and again. Smoothing would also undo a slide nearby.
 */
final class JacobianConstraint {
  /**
   * The share of its volume that a corner keeps. A ventricle may need a tenth, and with much less a
   * sheared cell can fold between its corners.
   */
  private static final float LEAST = 0.06f;

  /**
   * Corners are restored to this multiple of the limit, so that neighbours leave them within it.
   */
  private static final float MARGIN = 1.5f;

  private final int[] lengths;
  private final int[] strides;
  private final float[][] steps;
  private final IntPredicate held;
  private final int[] offsets = new int[3];

  /** How far the nodes before and after one lie along each axis; 0 beyond the border. */
  private final int[] neighbours = new int[6];

  /** The edges between it and them, all pointing onward. */
  private final float[][] edges = new float[6][3];

  private final float[][] cofactors = new float[3][3];

  private JacobianConstraint(Shape shape, float[][] steps, IntPredicate held) {
    lengths = shape.lengths();
    strides = new int[lengths.length];
    Arrays.setAll(strides, shape::stride);
    edges[4][2] = 1;
    this.steps = steps;
    this.held = held;
  }

  /** Changes steps in place, but for the nodes that are held, for at most some rounds. */
  static void enforce(Grid nodes, float[][] steps, IntPredicate held, int rounds, Workers workers) {
    var field = new DisplacementField(nodes, steps, AffineTransform.identity(steps.length));
    float[] determinants = Jacobian.leastDeterminants(field, workers).values();
    var suspects = new BitSet();
    for (int i = 0; i < determinants.length; i++) {
      if (determinants[i] < LEAST) {
        suspects.set(i);
      }
    }
    var constraint = new JacobianConstraint(nodes.shape(), steps, held);
    for (int round = 0; round < rounds && !suspects.isEmpty(); round++) {
      var next = new BitSet();
      suspects.stream().forEach(node -> constraint.restore(node, next));
      suspects = next;
    }
  }

  /** Restores the corners that meet at a node, and notes the nodes whose corners that changed. */
  private void restore(int node, BitSet changed) {
    for (int axis = 0, rest = node; axis < steps.length; rest /= lengths[axis++]) {
      int index = rest % lengths[axis];
      neighbours[2 * axis] = index > 0 ? -strides[axis] : 0;
      neighbours[2 * axis + 1] = index < lengths[axis] - 1 ? strides[axis] : 0;
    }
    read(node);
    for (int corner = 0; corner < 1 << steps.length; corner++) {
      int x = corner & 1;
      int y = 2 + (corner >> 1 & 1);
      int z = 4 + (corner >> 2);
      if (neighbours[x] != 0 && neighbours[y] != 0 && (neighbours[z] != 0 || steps.length < 3)) {
        float volume = volume(edges[x], edges[y], edges[z]);
        if (volume < LEAST) {
          cross(edges[y], edges[z], cofactors[0]);
          cross(edges[z], edges[x], cofactors[1]);
          cross(edges[x], edges[y], cofactors[2]);
          offsets[0] = neighbours[x];
          offsets[1] = neighbours[y];
          offsets[2] = neighbours[z];
          move(node, MARGIN * LEAST - volume, changed);
          read(node);
        }
      }
    }
  }

  private void read(int node) {
    for (int side = 0; side < 2 * steps.length; side++) {
      float[] edge = edges[side];
      int other = node + neighbours[side];
      int way = side % 2 * 2 - 1;
      edge[0] = way * (steps[0][other] - steps[0][node]);
      edge[1] = way * (steps[1][other] - steps[1][node]);
      edge[2] = steps.length > 2 ? way * (steps[2][other] - steps[2][node]) : 0;
      edge[side / 2] += 1;
    }
  }

  private static float volume(float[] t, float[] u, float[] v) {
    return t[0] * (u[1] * v[2] - u[2] * v[1])
        + t[1] * (u[2] * v[0] - u[0] * v[2])
        + t[2] * (u[0] * v[1] - u[1] * v[0]);
  }

  private static void cross(float[] u, float[] v, float[] product) {
    product[0] = u[1] * v[2] - u[2] * v[1];
    product[1] = u[2] * v[0] - u[0] * v[2];
    product[2] = u[0] * v[1] - u[1] * v[0];
  }

  /** One Newton step along the volume's gradient, whose elements are the cofactors. */
  private void move(int node, float missing, BitSet changed) {
    // The offset keeps the step short where a corner has collapsed to a line.
    float squares = 0.1f;
    for (int part = 0; part < steps.length; part++) {
      float sum = 0;
      for (int axis = 0; axis < steps.length; axis++) {
        sum += Integer.signum(offsets[axis]) * cofactors[axis][part];
        squares += cofactors[axis][part] * cofactors[axis][part];
      }
      squares += sum * sum;
    }
    for (int axis = 0; axis < steps.length; axis++) {
      int other = node + offsets[axis];
      for (int part = 0; part < steps.length; part++) {
        float change = missing / squares * Integer.signum(offsets[axis]) * cofactors[axis][part];
        steps[part][other] += held.test(other) ? 0 : change;
        steps[part][node] -= held.test(node) ? 0 : change;
      }
      markAround(other, changed);
    }
    markAround(node, changed);
  }

  private void markAround(int node, BitSet changed) {
    changed.set(node);
    for (int axis = 0; axis < steps.length; axis++) {
      changed.set(Math.max(0, node - strides[axis]));
      changed.set(Math.min(steps[0].length - 1, node + strides[axis]));
    }
  }
}
