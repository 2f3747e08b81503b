package org.isophase.image;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.isophase.tensor.Workers;

/** A coarser copy that is made as it is read, from a block of the source at a time. */
record ShrunkImage(LazyImage source, LargeGrid grid, int[] factors) implements LazyImage {
  @Override
  public Image kind() {
    return source.kind();
  }

  @Override
  public boolean isLabels() {
    return source.isLabels();
  }

  @Override
  public int[] blockLengths() {
    int[] lengths = source.blockLengths().clone();
    Arrays.setAll(lengths, axis -> Math.min(lengths[axis], grid.region().length(axis)));
    return lengths;
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    Image result = Blocks.blank(this, region);
    int[] lengths = source.blockLengths().clone();
    Arrays.setAll(lengths, axis -> Math.ceilDiv(lengths[axis], factors[axis]));
    List<Region> pieces = region.blocks(lengths);
    Region all = source.grid().region();
    Blocks.forEach(
        pieces.size(),
        Region.of(lengths).voxels()
            * Region.of(factors).voxels()
            * result.channelCount()
            * result.type().bytes(),
        workers,
        index -> {
          Region piece = pieces.get(index);
          Region fine =
              Region.between(
                  piece.dimension(),
                  axis -> piece.start(axis) * factors[axis],
                  axis -> (int) Math.min((long) piece.end(axis) * factors[axis], all.end(axis)));
          Image read = source.read(fine, frame, workers);
          for (int channel = 0; channel < read.channelCount(); channel++) {
            Samples from = read.plane(channel, 0);
            Samples coarse = isLabels() ? picked(from, fine, piece) : averaged(from, fine, piece);
            Blocks.copy(coarse, piece, result.plane(channel, 0), region);
          }
        });
    return result;
  }

  private int factor(int axis) {
    return axis < factors.length ? factors[axis] : 1;
  }

  private Samples picked(Samples samples, Region fine, Region piece) {
    Samples result = Samples.zeros(samples.type(), (int) piece.voxels());
    int width = samples.type().bytes();
    for (int z = piece.start(2), to = 0; z < piece.end(2); z++) {
      for (int y = piece.start(1); y < piece.end(1); y++) {
        for (int x = piece.start(0); x < piece.end(0); x++, to += width) {
          int from = fine.offset(middle(fine, 0, x), middle(fine, 1, y), middle(fine, 2, z));
          System.arraycopy(samples.bytes(), from * width, result.bytes(), to, width);
        }
      }
    }
    return result;
  }

  private int middle(Region fine, int axis, int index) {
    return Math.min(index * factor(axis) + (factor(axis) - 1) / 2, fine.end(axis) - 1);
  }

  private Samples averaged(Samples samples, Region fine, Region piece) {
    Samples result = Samples.zeros(samples.type(), (int) piece.voxels());
    double[] sums = new double[piece.length(0)];
    for (int z = 0, to = 0; z < fine.length(2); z += factor(2)) {
      int depth = Math.min(factor(2), fine.length(2) - z);
      for (int y = 0; y < fine.length(1); y += factor(1)) {
        int height = Math.min(factor(1), fine.length(1) - y);
        Arrays.fill(sums, 0);
        for (int row = 0; row < depth * height; row++) {
          int first = ((z + row / height) * fine.length(1) + y + row % height) * fine.length(0);
          addRow(samples, first, fine.length(0), sums);
        }
        putRow(sums, fine.length(0), (double) height * depth, result, to);
        to += sums.length;
      }
    }
    return result;
  }

  /** Stores the means of sums over so many rows of a length. */
  private void putRow(double[] sums, int length, double rows, Samples result, int to) {
    int step = factors[0];
    for (int x = 0; x < sums.length; x++) {
      sums[x] /= Math.min(step, length - x * step) * rows;
    }
    if (result.type().bytes() > 2) {
      for (int x = 0; x < sums.length; x++) {
        result.set(to + x, sums[x]);
      }
      return;
    }
    float[] whole = new float[sums.length];
    for (int x = 0; x < sums.length; x++) {
      whole[x] = (float) Math.rint(sums[x]);
    }
    result.store(whole, 0, to, whole.length);
  }

  private void addRow(Samples samples, int first, int length, double[] sums) {
    int step = factors[0];
    byte[] bytes = samples.bytes();
    // Most large images have 16 bits, which earns them a loop of their own.
    boolean common = samples.type() == PixelType.UINT16;
    for (int x = 0, i = first; x < sums.length; x++) {
      int end = Math.min(i + step, first + length);
      long whole = 0;
      for (; common && i < end; i++) {
        whole += (bytes[2 * i + 1] & 0xff) << 8 | bytes[2 * i] & 0xff;
      }
      double sum = whole;
      for (; i < end; i++) {
        sum += samples.get(i);
      }
      sums[x] += sum;
    }
  }
}
