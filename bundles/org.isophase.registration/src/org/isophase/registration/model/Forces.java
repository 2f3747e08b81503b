package org.isophase.registration.model;

import java.util.Arrays;
import java.util.stream.Stream;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/**
 * A quadratic model of what it costs to change the step at each node of a field. Derivatives are by
 * steps in node spacings, and each node stands for the mean cost of the voxels around it.
 *
 * @param gradient along each of three axes
 * @param curvature the elements xx, yy, zz, xy, xz and yz
 */
public record Forces(Grid nodes, float[][] gradient, float[][] curvature) {
  private static final int[][] ELEMENT = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

  /** No forces, in arrays of their own. */
  public static Forces none(Grid nodes) {
    int count = nodes.shape().size();
    return new Forces(nodes, new float[3][count], new float[6][count]);
  }

  /** Sets all forces to none. */
  public void clear() {
    Stream.of(gradient, curvature).flatMap(Arrays::stream).forEach(part -> Arrays.fill(part, 0));
  }

  /**
   * Adds the cost ½·k·|miss|² of one point, which its nodes share.
   *
   * @param miss by how much the point's step is too long, as a vector of the fixed space
   * @param stiffness k, for a miss in the finest node spacing
   */
  public void addSpring(double[] point, double[] miss, double stiffness) {
    Shape shape = nodes.shape();
    double[] place = nodes.physicalToIndex().apply(point);
    double[] steps = nodes.physicalToIndex().applyToVector(miss);
    double least = nodes.leastSpacing();
    for (int corner = 0; corner < 1 << place.length; corner++) {
      int node = 0;
      double share = stiffness;
      for (int axis = 0; axis < place.length; axis++) {
        double within = Math.clamp(place[axis], 0, shape.length(axis) - 1.001);
        int index = (int) within + (corner >> axis & 1);
        share *= 1 - Math.abs(within - index);
        node += index * shape.stride(axis);
      }
      for (int axis = 0; axis < place.length; axis++) {
        double k = share * Math.pow(nodes.spacing(axis) / least, 2);
        gradient[axis][node] += (float) (k * steps[axis]);
        curvature[axis][node] += (float) k;
      }
    }
  }

  /** Keeps only what acts along a direction of the fixed space, so that no step has another. */
  public void confineTo(double[] direction) {
    double[] d = Arrays.copyOf(Vectors.unit(nodes.physicalToIndex().applyToVector(direction)), 3);
    for (int node = 0; node < gradient[0].length; node++) {
      double slope = 0;
      double bend = 0;
      for (int a = 0; a < 3; a++) {
        slope += d[a] * gradient[a][node];
        for (int b = 0; b < 3; b++) {
          bend += d[a] * d[b] * curvature(a, b)[node];
        }
      }
      for (int a = 0; a < 3; a++) {
        gradient[a][node] = (float) (slope * d[a]);
        for (int b = a; b < 3; b++) {
          curvature(a, b)[node] = a == b ? (float) bend : 0;
        }
      }
    }
  }

  /** One element of the curvature at every node. */
  public float[] curvature(int row, int column) {
    return curvature[ELEMENT[row][column]];
  }
}
