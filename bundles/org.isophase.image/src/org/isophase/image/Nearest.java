package org.isophase.image;

import java.util.Arrays;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Resampling that copies the bytes of a voxel nearby, and so changes no value of any type. */
final class Nearest {
  private static final int OUTSIDE = -1;

  private Nearest() {}

  /** Resamples one plane from the nearest voxels, or by their {@link Majority}. */
  static Samples resample(
      Samples source, IndexMap map, boolean voting, double fill, Workers workers) {
    int width = source.type().bytes();
    Samples outside = Samples.zeros(source.type(), 1);
    outside.set(0, fill);
    Samples result = Samples.zeros(source.type(), map.target().size());
    map.forEachRowWith(
        workers,
        () -> {
          int[] chosen = new int[map.target().length(0)];
          var majority = new Majority(source, map.source());
          return (offset, indices) -> {
            locate(map.source(), indices, chosen);
            for (int x = 0; voting && x < chosen.length; x++) {
              chosen[x] = chosen[x] < 0 ? OUTSIDE : majority.offset(indices, x * IndexMap.STRIDE);
            }
            copy(source.bytes(), chosen, outside.bytes(), result.bytes(), offset * width);
          };
        });
    return result;
  }

  /** Resamples floats from the nearest voxels into an array. */
  static void resample(float[] source, IndexMap map, float fill, float[] result, Workers workers) {
    map.forEachRowWith(
        workers,
        () -> {
          int[] chosen = new int[map.target().length(0)];
          return (offset, indices) -> {
            locate(map.source(), indices, chosen);
            copy(source, chosen, fill, result, offset);
          };
        });
  }

  /** The flat offsets of the voxels nearest to a row of points. */
  private static void locate(Shape shape, double[] indices, int[] chosen) {
    Arrays.fill(chosen, 0);
    for (int axis = 0; axis < shape.rank(); axis++) {
      int length = shape.length(axis);
      int stride = shape.stride(axis);
      for (int x = 0; x < chosen.length; x++) {
        double place = indices[x * IndexMap.STRIDE + axis];
        boolean inside = chosen[x] >= 0 && place >= -0.5 && place < length - 0.5;
        chosen[x] =
            inside ? chosen[x] + stride * Math.min((int) (place + 0.5), length - 1) : OUTSIDE;
      }
    }
  }

  private static void copy(float[] source, int[] chosen, float fill, float[] result, int to) {
    for (int x = 0; x < chosen.length; x++) {
      result[to + x] = chosen[x] < 0 ? fill : source[chosen[x]];
    }
  }

  private static void copy(byte[] source, int[] chosen, byte[] fill, byte[] result, int to) {
    int width = fill.length;
    for (int part = 0; part < width; part++) {
      for (int x = 0; x < chosen.length; x++) {
        result[to + x * width + part] =
            chosen[x] < 0 ? fill[part] : source[chosen[x] * width + part];
      }
    }
  }

  /** The flat offset of the voxel nearest to a point inside the shape. */
  static int offset(Shape shape, double[] indices, int at) {
    int offset = 0;
    for (int axis = shape.rank() - 1; axis >= 0; axis--) {
      offset =
          offset * shape.length(axis)
              + Math.min((int) (indices[at + axis] + 0.5), shape.length(axis) - 1);
    }
    return offset;
  }
}
