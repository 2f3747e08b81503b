package org.isophase.format.dicom.internal;

import java.util.Arrays;
import org.isophase.io.Damage;

/**
 * Walks the lines of a JPEG-LS scan, and chooses between the regular mode and runs (ITU T.87,
 * annexes A and B). A line has one more sample at each end.
 */
final class JpegLsScan {
  /** The bits in the length of a run, which grow as runs succeed. */
  private static final int[] RUN_BITS = {
    0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 12, 13,
    14, 15
  };

  private final JpegLsCoder coder;
  private final int width;
  private final int[] runIndices;
  private final int[] contexts;
  private int[][] above;
  private int[][] lines;

  JpegLsScan(JpegLsCoder coder, int width, int components) {
    this.coder = coder;
    this.width = width;
    runIndices = new int[components];
    contexts = new int[components];
    above = new int[components][width + 2];
    lines = new int[components][width + 2];
  }

  /** Components take turns by sample, or else by line. */
  void decode(int[][] planes, int firstRow, int endRow, boolean bySample) {
    int together = bySample ? planes.length : 1;
    for (int row = firstRow; row < endRow; row++) {
      int[][] older = above;
      above = lines;
      lines = older;
      for (int c = 0; c < planes.length; c++) {
        above[c][width + 1] = above[c][width];
        lines[c][0] = above[c][1];
      }
      for (int c = 0; c < planes.length; c += together) {
        line(c, c + together);
      }
      for (int c = 0; c < planes.length; c++) {
        System.arraycopy(lines[c], 1, planes[c], row * width, width);
      }
    }
  }

  private void line(int from, int to) {
    for (int x = 1; x <= width; x++) {
      boolean flat = true;
      for (int c = from; c < to; c++) {
        int[] up = above[c];
        contexts[c] =
            coder.context(up[x + 1] - up[x], up[x] - up[x - 1], up[x - 1] - lines[c][x - 1]);
        flat &= contexts[c] == 0;
      }
      if (flat) {
        x = run(x, from, to);
        continue;
      }
      for (int c = from; c < to; c++) {
        int left = lines[c][x - 1];
        int up = above[c][x];
        // The median of the two neighbours and of the plane through them.
        lines[c][x] =
            coder.regular(
                contexts[c],
                Math.clamp(left + up - above[c][x - 1], Math.min(left, up), Math.max(left, up)));
      }
    }
  }

  /** Decodes a run and the sample that ends it, and returns that sample's place. */
  private int run(int start, int from, int to) {
    int end = start;
    while (end <= width && coder.take(1) == 1) {
      end += 1 << RUN_BITS[runIndices[from]];
      runIndices[from] += end <= width + 1 && runIndices[from] < RUN_BITS.length - 1 ? 1 : 0;
    }
    int bits = RUN_BITS[runIndices[from]];
    boolean interrupted = end <= width;
    end = interrupted ? end + coder.take(bits) : width + 1;
    Damage.unless(!interrupted || end <= width, JpegLs.DAMAGED);
    for (int c = from; c < to; c++) {
      int left = lines[c][start - 1];
      Arrays.fill(lines[c], start, end, left);
      if (interrupted) {
        lines[c][end] = coder.interruption(left, above[c][end], to - from == 1, bits);
      }
    }
    runIndices[from] -= interrupted && runIndices[from] > 0 ? 1 : 0;
    return end;
  }
}
