package org.isophase.format.tiff.internal;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.io.Damage;
import org.isophase.io.RawFrames;

/**
 * The order of stored planes: a letter and a length for each axis, the fastest first. C stands for
 * channels, Z for slices, T for frames and P for positions. PageOrder of one letter merge.
 */
record PageOrder(String letters, int... lengths) {
  PageOrder {
    RawFrames.checkCount(
        Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b), "pages");
    Damage.unless(
        Arrays.stream(lengths).allMatch(length -> length > 0), "one of its axes is empty");
  }

  int count() {
    return Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
  }

  int length(char letter) {
    return IntStream.range(0, lengths.length)
        .filter(axis -> letters.charAt(axis) == letter)
        .map(axis -> lengths[axis])
        .reduce(1, (a, b) -> a * b);
  }

  /** Where among the stored planes a step along an axis leads. */
  int offset(char letter, int index) {
    int offset = 0;
    int rest = index;
    for (int axis = 0, stride = 1; axis < lengths.length; stride *= lengths[axis++]) {
      if (letters.charAt(axis) == letter) {
        offset += rest % lengths[axis] * stride;
        rest /= lengths[axis];
      }
    }
    return offset;
  }

  /** The planes of one position, from the planes in their stored order. */
  Stack stack(int position, int samples, IntFunction<PlaneLocation> stored, Calibration scale) {
    int channels = length('C');
    int slices = length('Z');
    int first = offset('P', position);
    return new Stack(
        samples,
        channels,
        slices,
        length('T'),
        plane ->
            stored.apply(
                first
                    + offset('C', plane % channels)
                    + offset('Z', plane / channels % slices)
                    + offset('T', plane / channels / slices)),
        scale);
  }
}
