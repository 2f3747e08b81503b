package org.isophase.method.axes.internal;

import java.util.stream.IntStream;
import org.isophase.tensor.Shape;

/** Connected sets of voxels. */
final class Regions {
  private Regions() {}

  /** The largest connected part of a set, with its cavities filled. */
  static boolean[] filledLargest(boolean[] set, Shape shape) {
    int[] queue = new int[set.length];
    boolean[] open = set.clone();
    int largest = 0;
    int seed = -1;
    for (int i = 0; i < set.length; i++) {
      int size = open[i] ? flood(open, i, shape, queue) : 0;
      if (size > largest) {
        largest = size;
        seed = i;
      }
    }
    if (seed < 0) {
      return set;
    }
    boolean[] others = set.clone();
    flood(others, seed, shape, queue);
    for (int i = 0; i < set.length; i++) {
      open[i] = !set[i] || others[i];
    }
    for (int i : border(shape)) {
      if (open[i]) {
        flood(open, i, shape, queue);
      }
    }
    for (int i = 0; i < set.length; i++) {
      open[i] |= set[i] && !others[i];
    }
    return open;
  }

  /** The offsets of the voxels on the faces of the field of view. */
  static int[] border(Shape shape) {
    int[] offsets = new int[2 * IntStream.range(0, shape.rank()).map(shape::lines).sum()];
    int end = 0;
    for (int axis = 0; axis < shape.rank(); axis++) {
      int stride = shape.stride(axis);
      int n = shape.length(axis);
      for (int start = 0; start < shape.size(); start += stride * n) {
        for (int first = start; first < start + stride; first++) {
          offsets[end++] = first;
          offsets[end++] = first + (n - 1) * stride;
        }
      }
    }
    return offsets;
  }

  /** Clears the part that holds the seed, and returns its size. */
  private static int flood(boolean[] open, int seed, Shape shape, int[] queue) {
    int nx = shape.length(0);
    open[seed] = false;
    queue[0] = seed;
    int end = 1;
    int size = 0;
    for (int next = 0; next < end; next++) {
      // Each voxel in the queue stands for its whole run along the first axis.
      int row = queue[next] - queue[next] % nx;
      int from = queue[next];
      int to = from + 1;
      while (from > row && open[from - 1]) {
        open[--from] = false;
      }
      while (to < row + nx && open[to]) {
        open[to++] = false;
      }
      size += to - from;
      for (int axis = 1, stride = nx; axis < shape.rank(); stride *= shape.length(axis), axis++) {
        int at = row / stride % shape.length(axis);
        end = at > 0 ? enqueue(open, from - stride, to - stride, queue, end) : end;
        end =
            at < shape.length(axis) - 1
                ? enqueue(open, from + stride, to + stride, queue, end)
                : end;
      }
    }
    return size;
  }

  /** Clears and queues the first voxel of each open run in a stretch. Returns the queue's end. */
  private static int enqueue(boolean[] open, int from, int to, int[] queue, int queued) {
    int end = queued;
    boolean within = false;
    for (int i = from; i < to; i++) {
      boolean isOpen = open[i];
      if (isOpen && !within) {
        open[i] = false;
        queue[end++] = i;
      }
      within = isOpen;
    }
    return end;
  }
}
