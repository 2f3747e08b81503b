package org.isophase.tensor;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The connected parts of a set of voxels, and flood fills. Voxels connect through their faces. */
public final class ConnectedComponents {
  private final int[] labels;
  private final int[] sizes;

  private ConnectedComponents(int[] labels, int[] sizes) {
    this.labels = labels;
    this.sizes = sizes;
  }

  /** Numbers from 1 the parts of the flat offsets that pass a test, by their first voxels. */
  public static ConnectedComponents of(Shape shape, IntPredicate member) {
    int[] labels = new int[shape.size()];
    var fill = new Fill(shape, member);
    IntStream.Builder sizes = IntStream.builder().add(0);
    for (int i = 0, label = 1; i < shape.size(); i++) {
      if (fill.isOpen(i)) {
        int own = label++;
        sizes.add(fill.from(i, (from, to) -> Arrays.fill(labels, from, to, own)));
      }
    }
    return new ConnectedComponents(labels, sizes.build().toArray());
  }

  /** The voxels that are reached from some seeds through voxels that pass a test, as seeds must. */
  public static boolean[] flood(Shape shape, IntPredicate admits, int... seeds) {
    var fill = new Fill(shape, admits);
    for (int seed : seeds) {
      if (fill.isOpen(seed)) {
        fill.from(seed, (_, _) -> {});
      }
    }
    return fill.reached;
  }

  /** A set with its cavities: everything that cannot be reached from the border outside it. */
  public static boolean[] filled(Shape shape, boolean[] set) {
    boolean[] result = flood(shape, i -> !set[i], border(shape));
    for (int i = 0; i < result.length; i++) {
      result[i] = !result[i];
    }
    return result;
  }

  /** The flat offsets of the voxels on the faces. Those on an edge come more than once. */
  public static int[] border(Shape shape) {
    IntStream.Builder offsets = IntStream.builder();
    for (int axis = 0; axis < shape.rank(); axis++) {
      int stride = shape.stride(axis);
      int n = shape.length(axis);
      // The two faces of a single slice are no border: nothing in it would be a cavity.
      for (int start = 0; n > 1 && start < shape.size(); start += stride * n) {
        for (int first = start; first < start + stride; first++) {
          offsets.add(first).add(first + (n - 1) * stride);
        }
      }
    }
    return offsets.build().toArray();
  }

  /** The number of parts. */
  public int count() {
    return sizes.length - 1;
  }

  /** The number of the part that holds a flat offset; 0 outside the set. */
  public int label(int offset) {
    return labels[offset];
  }

  /** The number of voxels in a part; 0 for the label 0. */
  public int size(int label) {
    return sizes[label];
  }

  /** The number of the first part with the most voxels; 0 if the set is empty. */
  public int largest() {
    return IntStream.range(0, sizes.length).reduce(0, (a, b) -> sizes[b] > sizes[a] ? b : a);
  }

  /** The voxels of a part; none for the label 0. */
  public boolean[] part(int label) {

    boolean[] set = new boolean[labels.length];
    for (int i = 0; i < set.length && label != 0; i++) {
      set[i] = labels[i] == label;
    }
    return set;
  }

  /** A scanline fill: each entry of the queue stands for its whole run along the first axis. */
  private static final class Fill {
    private final Shape shape;
    private final IntPredicate admits;
    private final boolean[] reached;
    private int[] queue = new int[64];
    private int end;

    Fill(Shape shape, IntPredicate admits) {
      this.shape = shape;
      this.admits = admits;
      reached = new boolean[shape.size()];
    }

    boolean isOpen(int offset) {
      return !reached[offset] && admits.test(offset);
    }

    /**
     * Reaches the part that holds an open seed, hands on each of its runs, and returns its size.
     */
    int from(int seed, Workers.RangeTask runs) {
      int nx = shape.length(0);
      int size = 0;
      end = 0;
      enqueue(seed, seed + 1);
      for (int next = 0; next < end; next++) {
        int from = queue[next];
        int row = from - from % nx;
        int to = from + 1;
        while (from > row && isOpen(from - 1)) {
          reached[--from] = true;
        }
        while (to < row + nx && isOpen(to)) {
          reached[to++] = true;
        }
        size += to - from;
        runs.run(from, to);
        for (int axis = 1, stride = nx; axis < shape.rank(); stride *= shape.length(axis++)) {
          int at = row / stride % shape.length(axis);
          if (at > 0) {
            enqueue(from - stride, to - stride);
          }
          if (at < shape.length(axis) - 1) {
            enqueue(from + stride, to + stride);
          }
        }
      }
      return size;
    }

    /** Reaches and queues the first voxel of each open run in a stretch. */
    private void enqueue(int from, int to) {
      boolean within = false;
      for (int i = from; i < to; i++) {
        boolean open = isOpen(i);
        if (open && !within) {
          reached[i] = true;
          queue = end < queue.length ? queue : Arrays.copyOf(queue, 2 * end);
          queue[end++] = i;
        }
        within = open;
      }
    }
  }
}
