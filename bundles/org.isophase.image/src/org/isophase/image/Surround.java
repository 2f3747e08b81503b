package org.isophase.image;

import java.util.ArrayList;
import java.util.List;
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
      surround.flood(values, corner, tolerance);
    }
    for (int i = 0; i < values.length; i++) {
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
  float[] closed(Outline outline) {
    float[] closed = new float[flooded.length];
    int width = shape.length(0);
    for (int i = 0; i < closed.length; i++) {
      closed[i] = flooded[i] || outline.excludes(i % width, i / width) ? 1 : 0;
    }
    return closed;
  }

  private void flood(float[] values, int corner, double tolerance) {
    if (flooded[corner]) {
      return;
    }
    int[] queue = new int[values.length];
    queue[0] = corner;
    flooded[corner] = true;
    for (int head = 0, end = 1; head < end; head++, count++) {
      for (int side = 0; side < 4; side++) {
        int next = neighbour(queue[head], side);
        if (!flooded[next] && Math.abs(values[next] - values[corner]) <= tolerance) {
          flooded[next] = true;
          queue[end++] = next;
        }
      }
    }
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
