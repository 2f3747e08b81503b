package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;

/**
 * One time point of a tile that has been read.
 *
 * @param matched the planes whose sum is matched
 */
record Pixels(Tile tile, Image image, ZeroPadding padding, int[] matched) {
  /** Stands for the choice of all channels. */
  static final int ALL_CHANNELS = -1;

  /** Prepares an image for matching on one channel, or on all. */
  static Pixels of(Tile tile, Image image, int channel) {
    return new Pixels(
        tile,
        image,
        ZeroPadding.of(image, tile.size()),
        (channel == ALL_CHANNELS ? IntStream.range(0, image.colourCount()) : IntStream.of(channel))
            .toArray());
  }

  /** What is matched within a box, summed over bins; NaN where there is no data. */
  ScalarImage binned(Region box, int[] bin) {
    return binned(box, bin, matched);
  }

  /** The sums of some planes over the whole bins that fit into a box. */
  ScalarImage binned(Region box, int[] bin, int... planes) {
    int[] size = Triples.ints(axis -> box.length(axis) / bin[axis]);
    float[] sums = new float[size[0] * size[1] * size[2]];
    float[] row = new float[size[0] * bin[0]];
    for (int line = 0; line < size[1] * size[2]; line++) {
      Arrays.fill(row, 0);
      for (int k = 0; k < bin[1] * bin[2]; k++) {
        int y = box.start(1) + line % size[1] * bin[1] + k % bin[1];
        int z = box.start(2) + line / size[1] * bin[2] + k / bin[1];
        for (int plane : planes) {
          addRow(plane, box.start(0), y, z, row);
        }
        for (int x = 0; padding.isSharp() && x < row.length; x++) {
          row[x] = padding.isClear(box.start(0) + x, y, z) ? row[x] : Float.NaN;
        }
      }
      for (int x = 0, i = 0; x < size[0]; x++) {
        float sum = 0;
        for (int end = i + bin[0]; i < end; i++) {
          sum += row[i];
        }
        sums[line * size[0] + x] = sum;
      }
    }
    return new ScalarImage(Triples.grid(size), sums);
  }

  /** Adds the stored numbers from a pixel on to a row. What is not finite becomes NaN. */
  void addRow(int plane, int x, int y, int z, float[] row) {
    Samples samples = image.planes().get(plane);
    byte[] bytes = samples.bytes();
    int first = (z * tile.size()[1] + y) * tile.size()[0] + x;
    // Cameras give 8 or 16 bits, which earns those types loops of their own.
    if (samples.type() == PixelType.UINT8) {
      for (int i = 0; i < row.length; i++) {
        row[i] += bytes[first + i] & 0xff;
      }
    } else if (samples.type() == PixelType.UINT16) {
      for (int i = 0, at = 2 * first; i < row.length; i++, at += 2) {
        row[i] += bytes[at] & 0xff | (bytes[at + 1] & 0xff) << 8;
      }
    } else {
      for (int i = 0; i < row.length; i++) {
        float value = (float) samples.get(first + i);
        row[i] += Float.isFinite(value) ? value : Float.NaN;
      }
    }
  }

  long bytes() {
    return (long) image.planes().size() * image.planes().getFirst().bytes().length;
  }
}
