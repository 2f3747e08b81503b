package org.isophase.registration.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isophase.image.Vectors;

/**
 * A sparse weighted least-squares problem, kept as its normal equations and solved by conjugate
 * gradients. Every unknown needs an equation, if only a weak {@link #prior}.
 */
public final class SparseLeastSquares {
  /** The residual at which the solve ends, as a share of the first. */
  private static final double TOLERANCE = 1e-11;

  private final List<Map<Integer, Double>> matrix = new ArrayList<>();
  private final double[] right;

  /** Equations that share a few unknowns. They count once {@link #close} has been called. */
  public final class Block {
    private final int[] unknowns;
    private final double[] products;

    private Block(int[] unknowns) {
      this.unknowns = unknowns;
      products = new double[unknowns.length * unknowns.length];
    }

    /** Asks that the unknowns, times these factors, add up to a value. */
    public Block add(double[] factors, double value, double weight) {
      for (int i = 0; i < unknowns.length; i++) {
        double factor = weight * factors[i];
        right[unknowns[i]] += factor * value;
        for (int j = 0; j < unknowns.length; j++) {
          products[i * unknowns.length + j] += factor * factors[j];
        }
      }
      return this;
    }

    /** Adds the equations to the problem. */
    public void close() {
      for (int i = 0; i < products.length; i++) {
        matrix
            .get(unknowns[i / unknowns.length])
            .merge(unknowns[i % unknowns.length], products[i], Double::sum);
      }
    }
  }

  /** A problem with no equations yet. */
  public SparseLeastSquares(int unknowns) {
    right = new double[unknowns];
    for (int i = 0; i < unknowns; i++) {
      matrix.add(new LinkedHashMap<>());
    }
  }

  /** Begins equations in the unknowns with these numbers. */
  public Block block(int... unknowns) {
    return new Block(unknowns);
  }

  /** Asks that an unknown be 0, give or take a standard deviation. */
  public void prior(int unknown, double deviation) {
    matrix.get(unknown).merge(unknown, 1 / (deviation * deviation), Double::sum);
  }

  /** The unknowns. */
  public double[] solve() {
    int n = right.length;
    int[][] columns = new int[n][];
    double[][] entries = new double[n][];
    double[] diagonal = new double[n];
    for (int i = 0; i < n; i++) {
      columns[i] = matrix.get(i).keySet().stream().mapToInt(Integer::intValue).toArray();
      entries[i] = matrix.get(i).values().stream().mapToDouble(Double::doubleValue).toArray();
      diagonal[i] = matrix.get(i).getOrDefault(i, 1.0);
    }
    double[] solution = new double[n];
    double[] residual = right.clone();
    double[] direction = new double[n];
    double[] image = new double[n];
    Arrays.setAll(direction, i -> residual[i] / diagonal[i]);
    double size = Vectors.dot(residual, direction);
    double goal = TOLERANCE * TOLERANCE * size;
    for (int step = 0; step < 10 * n + 100 && size > goal; step++) {
      for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int k = 0; k < columns[i].length; k++) {
          sum += entries[i][k] * direction[columns[i][k]];
        }
        image[i] = sum;
      }
      double length = size / Vectors.dot(direction, image);
      double next = 0;
      for (int i = 0; i < n; i++) {
        solution[i] += length * direction[i];
        residual[i] -= length * image[i];
        next += residual[i] * residual[i] / diagonal[i];
      }
      for (int i = 0; i < n; i++) {
        direction[i] = residual[i] / diagonal[i] + next / size * direction[i];
      }
      size = next;
    }
    return solution;
  }
}
