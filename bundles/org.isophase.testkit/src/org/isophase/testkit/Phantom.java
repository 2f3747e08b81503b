package org.isophase.testkit;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;

/**
 * A scene given by a formula, so that an image of it under any motion is exact: nothing is
 * interpolated, and nothing wraps around. Immutable.
 */
public final class Phantom {
  private final ToDoubleFunction<double[]> scene;

  private record Blob(double[] centre, double sigma, double height) {
    double at(double[] point) {
      double squared = 0;
      for (int axis = 0; axis < point.length; axis++) {
        squared += (point[axis] - centre[axis]) * (point[axis] - centre[axis]);
      }
      squared /= sigma * sigma;
      return squared > 30 ? 0 : height * Math.exp(-squared / 2);
    }
  }

  /** Makes a phantom from its value at each point. */
  public Phantom(ToDoubleFunction<double[]> scene) {
    this.scene = scene;
  }

  /**
   * Gaussian blobs of unequal size and brightness, about {@code sigma} wide, scattered over the
   * cube from {@code low} to {@code high}.
   */
  public static Phantom blobs(
      int dimension, int count, double low, double high, double sigma, long seed) {
    var random = new Random(seed);
    Blob[] blobs = new Blob[count];
    Arrays.setAll(
        blobs,
        _ ->
            new Blob(
                random.doubles(dimension, low, high).toArray(),
                sigma * random.nextDouble(0.7, 1.4),
                random.nextDouble(0.4, 1)));
    return new Phantom(
        point -> {
          double sum = 0;
          for (Blob blob : blobs) {
            sum += blob.at(point);
          }
          return sum;
        });
  }

  /**
   * A stand-in for a head: an ellipsoid with three unequal axes and blobs inside, in the cube from
   * 0 to {@code size}.
   */
  public static Phantom head(int dimension, double size, long seed) {
    Phantom inside =
        blobs(dimension, dimension == 2 ? 30 : 50, 0.2 * size, 0.8 * size, size / 28, seed);
    double[] radii = {0.27, 0.38, 0.21, 0.3};
    return new Phantom(
        point -> {
          double squared = 0;
          for (int axis = 0; axis < dimension; axis++) {
            squared += Math.pow((point[axis] / size - 0.5) / radii[axis], 2);
          }
          double body = 1 / (1 + Math.exp(14 * (Math.sqrt(squared) - 1)));
          return body < 1e-4 ? 0 : body * (0.5 + 0.6 * Math.tanh(inside.at(point)));
        });
  }

  /** The value at a point. */
  public double at(double... point) {
    return scene.applyAsDouble(point);
  }

  /** The scene as a moving image sees it: what lay at x now lies at {@code fixedToMoving(x)}. */
  public Phantom moved(AffineTransform fixedToMoving) {
    return seenThrough(fixedToMoving.inverse());
  }

  /**
   * The scene as a fixed image sees it, if this is the moving one: at x it shows what lies at
   * {@code fixedToMoving(x)}.
   */
  public Phantom seenThrough(Transform fixedToMoving) {
    return new Phantom(point -> at(fixedToMoving.apply(point)));
  }

  /** The scene in another contrast. */
  public Phantom mapped(DoubleUnaryOperator contrast) {
    return new Phantom(point -> contrast.applyAsDouble(at(point)));
  }

  /** Samples the scene at the centres of a grid's voxels. */
  public ScalarImage on(Grid grid) {
    return on(grid, 0, 0);
  }

  /** Samples the scene and adds white Gaussian noise of a standard deviation. */
  public ScalarImage on(Grid grid, double noise, long seed) {
    var random = new Random(seed);
    float[] values = new float[grid.shape().size()];
    double[] position = new double[grid.dimension()];
    for (int i = 0; i < values.length; i++) {
      int[] index = grid.shape().index(i);
      Arrays.setAll(position, axis -> index[axis]);
      values[i] =
          (float) (at(grid.indexToPhysical().apply(position)) + noise * random.nextGaussian());
    }
    return new ScalarImage(grid, values);
  }
}
