package org.isophase.registration.model;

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

  private final Shape shape;
  private final float[][] steps;
  private final IntPredicate held;
  private final int[] offsets = new int[3];
  private final float[][] edges = new float[3][3];
  private final float[][] cofactors = new float[3][3];

  private JacobianConstraint(Shape shape, float[][] steps, IntPredicate held) {
    this.shape = shape;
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
    int n = steps.length;
    for (int corner = 0; corner < 1 << n; corner++) {
      if (read(node, corner)) {
        float volume = 0;
        for (int a = 0; a < 3; a++) {
          float[] u = edges[(a + 1) % 3];
          float[] v = edges[(a + 2) % 3];
          cofactors[a][0] = u[1] * v[2] - u[2] * v[1];
          cofactors[a][1] = u[2] * v[0] - u[0] * v[2];
          cofactors[a][2] = u[0] * v[1] - u[1] * v[0];
          volume += edges[a][0] * cofactors[a][0];
        }
        if (volume < LEAST) {
          move(node, MARGIN * LEAST - volume, changed);
        }
      }
    }
  }

  /** Reads the edges of one corner, unless it lies beyond the border. */
  private boolean read(int node, int corner) {
    edges[2][2] = 1;
    for (int axis = 0; axis < steps.length; axis++) {
      int way = (corner >> axis & 1) * 2 - 1;
      int next = node / shape.stride(axis) % shape.length(axis) + way;
      if (next < 0 || next == shape.length(axis)) {
        return false;
      }
      offsets[axis] = way * shape.stride(axis);
      for (int part = 0; part < steps.length; part++) {
        edges[axis][part] =
            way * (steps[part][node + offsets[axis]] - steps[part][node]) + (part == axis ? 1 : 0);
      }
    }
    return true;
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
      changed.set(Math.max(0, node - shape.stride(axis)));
      changed.set(Math.min(shape.size() - 1, node + shape.stride(axis)));
    }
  }
}
