package org.isophase.image;

import org.isophase.tensor.Shape;

/**
 * Lets the voxels round a point vote for their values with linear weights. It serves one thread.
 */
final class Majority {
  private final Shape shape;
  private final byte[] bytes;
  private final int width;
  private final int[] offsets;
  private final double[] weights;

  Majority(Samples source, Shape shape) {
    this.shape = shape;
    bytes = source.bytes();
    width = source.type().bytes();
    offsets = new int[1 << shape.rank()];
    weights = new double[offsets.length];
  }

  /** A voxel with the winning value. The nearest one wins a tie. */
  /** The flat offset of the voxel that is copied to a point inside the source. */
  int offset(double[] indices, int at) {
    surround(indices, at);
    int best = Nearest.offset(shape, indices, at);
    double most = votesFor(best);
    for (int corner = 0; corner < offsets.length && most < 0.5; corner++) {
      double votes = votesFor(offsets[corner]);
      if (votes > most) {
        best = offsets[corner];
        most = votes;
      }
    }
    return best;
  }

  private void surround(double[] indices, int at) {
    offsets[0] = 0;
    weights[0] = 1;
    for (int axis = 0, stride = 1; axis < shape.rank(); stride *= shape.length(axis++)) {
      int last = shape.length(axis) - 1;
      double index = Math.clamp(indices[at + axis], 0, last);
      int low = (int) index;
      for (int corner = 0, half = 1 << axis; corner < half; corner++) {
        offsets[corner + half] = offsets[corner] + stride * Math.min(low + 1, last);
        offsets[corner] += stride * low;
        weights[corner + half] = weights[corner] * (index - low);
        weights[corner] -= weights[corner + half];
      }
    }
  }

  /** Values are compared as bytes, since no double holds every integer of 64 bits. */
  private double votesFor(int voxel) {
    int own = voxel * width;
    double votes = 0;
    for (int corner = 0; corner < offsets.length; corner++) {
      int other = offsets[corner] * width;
      int differing = 0;
      for (int part = 0; part < width; part++) {
        differing |= bytes[own + part] ^ bytes[other + part];
      }
      votes += differing == 0 ? weights[corner] : 0;
    }
    return votes;
  }
}
