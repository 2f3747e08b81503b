package org.isophase.format.tiff.internal;

import java.util.function.IntFunction;
import org.isophase.io.RawFrames;

/**
 * What the pages of one image mean.
 *
 * @param samples how many samples of a page make up one plane, as the three of a colour do
 * @param planes by a number in which channels vary fastest, then slices, then frames
 */
record Stack(
    int samples,
    int channels,
    int slices,
    int frames,
    IntFunction<PlaneLocation> planes,
    Calibration scale) {
  Stack {
    RawFrames.checkCount((double) channels * slices * frames, "pages");
  }

  int planeCount() {
    return channels * slices * frames;
  }

  /** A stack of one frame as a series of pictures. */
  Stack slicesAsFrames() {
    return new Stack(samples, channels, 1, slices, planes, scale);
  }
}
