package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The direction of an image's edges, without their sign or strength: what two contrasts of one
 * scene have in common. With g the gradient of the band-passed image, it is the traceless part of
 * g·gᵀ / (|g|² + the local mean of |g|²), less its own local mean. Immutable.
 *
 * @param components two images for a picture and five for a volume, 0 where the image is NaN. The
 *     sum of their products with another image's is positive where the edges of both are parallel.
 * @param energy the sum of the components' squares; NaN where the image is
 */
public record Edges(List<ScalarImage> components, ScalarImage energy) {
  /** Detail finer than this, in voxels, is mostly noise. */
  private static final double FINE = 0.8;

  /** Anything wider than this, in voxels, is shading, or the surroundings of an edge. */
  private static final double WIDE = 3.2;

  /** Ripples below this share of the image's mean square gradient are not raised to edges. */
  private static final double FAINT = 0.02;

  private static final float ROOT_TWO = (float) Math.sqrt(2);
  private static final float ROOT_SIX = (float) Math.sqrt(6);

  /** The edges of an image with two or three axes and about cubic voxels. NaN adds no edge. */
  public static Edges of(ScalarImage image, Workers workers) {
    Grid grid = image.grid();
    int n = grid.dimension();
    float[] band = bandPassed(image, workers);
    float[][] slopes = new float[3][];
    Arrays.setAll(slopes, axis -> slope(band, grid.shape(), axis));
    float[] squares = new float[band.length];
    double total = 0;
    for (int i = 0; i < band.length; i++) {
      float square =
          slopes[0][i] * slopes[0][i] + slopes[1][i] * slopes[1][i] + slopes[2][i] * slopes[2][i];
      squares[i] = square;
      total += square;
    }
    float[] scales = scales(new ScalarImage(grid, squares), total, workers);
    float[][] parts = new float[n == 2 ? 2 : 5][band.length];
    for (int i = 0; i < band.length; i++) {
      float scale = scales[i];
      float x = slopes[0][i];
      float y = slopes[1][i];
      float z = slopes[2][i];
      parts[0][i] = scale * (x * x - y * y) / ROOT_TWO;
      parts[1][i] = scale * x * y * ROOT_TWO;
      if (n == 3) {
        parts[2][i] = scale * x * z * ROOT_TWO;
        parts[3][i] = scale * y * z * ROOT_TWO;
        parts[4][i] = scale * (x * x + y * y - 2 * z * z) / ROOT_SIX;
      }
    }
    return centred(parts, new ScalarImage(grid, band), workers);
  }

  /** One over each square and the mean of those round it. */
  private static float[] scales(ScalarImage squares, double total, Workers workers) {
    float[] own = squares.values();
    float[] scales = Filters.gaussian(squares, WIDE, workers).values();
    // The least step of a standardised image that is more than rounding.
    float floor = (float) (FAINT * total / own.length) + 1e-10f;
    for (int i = 0; i < own.length; i++) {
      scales[i] = 1 / (own[i] + scales[i] + floor);
    }
    return scales;
  }

  /** Takes their local mean from the components, and clears them where an image is NaN. */
  private static Edges centred(float[][] parts, ScalarImage image, Workers workers) {
    Grid grid = image.grid();
    float[] band = image.values();
    float[] energy = new float[band.length];
    List<ScalarImage> components = new ArrayList<>();
    for (float[] part : parts) {
      components.add(new ScalarImage(grid, part));
      float[] mean = Filters.gaussian(components.getLast(), WIDE, workers).values();
      for (int i = 0; i < part.length; i++) {
        boolean unknown = Float.isNaN(band[i]);
        part[i] = unknown ? 0 : part[i] - mean[i];
        energy[i] += unknown ? Float.NaN : part[i] * part[i];
      }
    }
    return new Edges(List.copyOf(components), new ScalarImage(grid, energy));
  }

  /**
   * The sides of an image's edges: one component, which is positive on the bright side of an edge
   * and negative on the dark one, however strong it is. Scans of like contrasts share it in speckle
   * and in fine texture, where directions are lost.
   */
  public static Edges sidesOf(ScalarImage image, Workers workers) {
    Grid grid = image.grid();
    float[] band = bandPassed(image, workers);
    float[] squares = new float[band.length];
    double total = 0;
    for (int i = 0; i < band.length; i++) {
      squares[i] = Float.isNaN(band[i]) ? 0 : band[i] * band[i];
      total += squares[i];
    }
    float[] scales = scales(new ScalarImage(grid, squares), total, workers);
    float[] sides = new float[band.length];
    for (int i = 0; i < band.length; i++) {
      sides[i] = Float.isNaN(band[i]) ? 0 : band[i] * (float) Math.sqrt(scales[i]);
    }
    return centred(new float[][] {sides}, new ScalarImage(grid, band), workers);
  }

  /** The same kind of edges of another image. */
  Edges ofAnother(ScalarImage image, Workers workers) {
    return components.size() == 1 ? sidesOf(image, workers) : of(image, workers);
  }

  private static float[] bandPassed(ScalarImage image, Workers workers) {
    float[] values = image.values();
    float[] fine = Filters.gaussian(image, FINE, workers).values();
    float[] wide = Filters.gaussian(image, WIDE, workers).values();
    float[] band = new float[values.length];
    for (int i = 0; i < band.length; i++) {
      band[i] = Float.isNaN(values[i]) ? Float.NaN : fine[i] - wide[i];
    }
    return band;
  }

  /** Central differences; one-sided at the border, and 0 next to a NaN. */
  private static float[] slope(float[] values, Shape shape, int axis) {
    float[] slope = new float[values.length];
    if (axis < shape.rank()) {
      int stride = shape.stride(axis);
      int run = stride * shape.length(axis);
      for (int start = 0; start < values.length; start += run) {
        for (int i = start; i < start + run; i++) {
          int before = i - stride >= start ? i - stride : i;
          int after = i + stride < start + run ? i + stride : i;
          float step = (values[after] - values[before]) * (after - before > stride ? 0.5f : 1);
          slope[i] = Float.isNaN(step + values[i]) ? 0 : step;
        }
      }
    }
    return slope;
  }
}
