package org.isophase.registration.prepare;

import java.util.ArrayList;
import java.util.List;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ConnectedComponents;
import org.isophase.tensor.Shape;

/** The pixels that a picture's corners reach without a change of value. */
final class Surround {
  private final Shape shape;
  private final boolean[] flooded;
  private final List<int[]> rim = new ArrayList<>();
  private int count;

  private Surround(Shape shape) {
    this.shape = shape;
    this.flooded = new boolean[shape.size()];
  }

  static Surround of(ScalarImage picture, double tolerance) {
    var surround = new Surround(picture.grid().shape());
    float[] values = picture.values();
    int width = surround.shape.length(0);
    for (int corner : new int[] {0, width - 1, values.length - width, values.length - 1}) {
      if (!surround.flooded[corner]) {
        boolean[] part =
            ConnectedComponents.flood(
                surround.shape, i -> Math.abs(values[i] - values[corner]) <= tolerance, corner);
        for (int i = 0; i < part.length; i++) {
          surround.flooded[i] |= part[i];
        }
      }
    }
    for (int i = 0; i < values.length; i++) {
      surround.count += surround.flooded[i] ? 1 : 0;
      for (int side = 0; side < 4 && !surround.flooded[i]; side++) {
        if (surround.flooded[surround.neighbour(i, side)]) {
          surround.rim.add(new int[] {i % width, i / width});
          break;
        }
      }
    }
    return surround;
  }

  /** Its share of the picture. */
  double share() {
    return (double) count / flooded.length;
  }

  /** The x and y of the other pixels that touch it. */
  List<int[]> rim() {
    return rim;
  }

  /** The number of pixels that belong to just one of two surrounds. */
  int differences(Surround other) {
    if (!shape.equals(other.shape)) {
      return flooded.length;
    }
    int differences = 0;
    for (int i = 0; i < flooded.length; i++) {
      differences += flooded[i] == other.flooded[i] ? 0 : 1;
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

  /** The pixel itself where the picture ends. */
  private int neighbour(int at, int side) {
    int width = shape.length(0);
    return switch (side) {
      case 0 -> at % width > 0 ? at - 1 : at;
      case 1 -> at % width < width - 1 ? at + 1 : at;
      case 2 -> at >= width ? at - width : at;
      default -> at + width < flooded.length ? at + width : at;
    };
  }
}
