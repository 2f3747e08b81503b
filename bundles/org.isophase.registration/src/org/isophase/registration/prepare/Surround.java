package org.isophase.registration.prepare;

import java.util.Arrays;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ConnectedComponents;
import org.isophase.tensor.Shape;

/** The pixels that a picture's corners reach without a change of value. */
final class Surround {
  private final Shape shape;
  private final boolean[] flooded;
  private final int count;

  private Surround(Shape shape, boolean[] flooded) {
    this.shape = shape;
    this.flooded = flooded;
    count = differences(flooded, new boolean[flooded.length]);
  }

  static Surround of(ScalarImage picture, double tolerance) {
    Shape shape = picture.grid().shape();
    float[] values = picture.values();
    int width = shape.length(0);
    boolean[] flooded = new boolean[values.length];
    for (int corner : new int[] {0, width - 1, values.length - width, values.length - 1}) {
      if (!flooded[corner]) {
        float own = values[corner];
        boolean[] part =
            ConnectedComponents.flood(shape, i -> Math.abs(values[i] - own) <= tolerance, corner);
        for (int i = 0; i < part.length; i++) {
          flooded[i] |= part[i];
        }
      }
    }
    return new Surround(shape, flooded);
  }

  /** Its share of the picture. */
  double share() {
    return (double) count / flooded.length;
  }

  /** The flat offsets of the other pixels that touch it. */
  int[] rim() {
    int width = shape.length(0);
    int[] rim = new int[flooded.length - count];
    int found = 0;
    for (int row = 0; row < flooded.length; row += width) {
      int above = row > 0 ? -width : 0;
      int below = row + width < flooded.length ? width : 0;
      for (int i = row; i < row + width; i++) {
        if (!flooded[i]
            && (flooded[i + above]
                || flooded[i + below]
                || i > row && flooded[i - 1]
                || i < row + width - 1 && flooded[i + 1])) {
          rim[found++] = i;
        }
      }
    }
    return Arrays.copyOf(rim, found);
  }

  /** The number of pixels that belong to just one of two surrounds. */
  int differences(Surround other) {
    return shape.equals(other.shape) ? differences(flooded, other.flooded) : flooded.length;
  }

  private static int differences(boolean[] a, boolean[] b) {
    int differences = 0;
    for (int i = 0; i < a.length; i++) {
      differences += a[i] ^ b[i] ? 1 : 0;
    }
    return differences;
  }

  /** 1 in the surround and beyond a round outline, where there may be lettering; 0 elsewhere. */
  float[] closed(RimShape outline) {
    float[] closed = new float[flooded.length];
    int width = shape.length(0);
    for (int i = 0; i < closed.length; i++) {
      closed[i] = flooded[i] || outline.excludes(i % width, i / width) ? 1 : 0;
    }
    return closed;
  }
}
