package org.isophase.workbench.internal.project;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * A mask that can be drawn: some voxels of an image's grid in three dimensions. Its bits are never
 * changed, so that earlier states can be kept for undoing.
 */
public record DrawnMask(Grid grid, BitSet voxels) {
  /** No voxel, or all. */
  public static DrawnMask of(Grid grid, boolean full) {
    BitSet voxels = new BitSet();
    voxels.set(0, grid.shape().size(), full);
    return new DrawnMask(grid, voxels);
  }

  /** The voxels of a grid at which a mask, placed by its own grid, is not zero. */
  public static DrawnMask of(Grid grid, ScalarImage own, Workers workers) {
    float[] values =
        Resampler.onto(grid, Interpolation.NEAREST)
            .resample(own.on(own.grid().withDimension(3)), 0, workers)
            .values();
    BitSet voxels = new BitSet(values.length);
    for (int i = 0; i < values.length; i++) {
      voxels.set(i, Math.abs(values[i]) > 0);
    }
    return new DrawnMask(grid, voxels);
  }

  /** This mask with a ball added, or taken away. */
  public DrawnMask withBall(double[] centre, double radius, boolean inside) {
    BitSet changed = (BitSet) voxels.clone();
    double[] middle = grid.physicalToIndex().apply(centre);
    int[] low = new int[3];
    int[] high = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      double reach = radius * Vectors.length(Arrays.copyOf(grid.physicalToIndex().rows()[axis], 3));
      low[axis] = (int) Math.max(0, Math.ceil(middle[axis] - reach));
      high[axis] = (int) Math.min(grid.shape().length(axis) - 1, Math.floor(middle[axis] + reach));
    }
    for (int z = low[2]; z <= high[2]; z++) {
      for (int y = low[1]; y <= high[1]; y++) {
        for (int x = low[0]; x <= high[0]; x++) {
          if (Vectors.distance(grid.indexToPhysical().apply(x, y, z), centre) <= radius) {
            changed.set(offset(x, y, z), inside);
          }
        }
      }
    }
    return new DrawnMask(grid, changed);
  }

  /** The part of this mask that a mapping takes into the unit square, at any depth. */
  public DrawnMask within(AffineTransform spaceToSquare) {
    AffineTransform toSquare = grid.indexToPhysical().then(spaceToSquare);
    double[] step = toSquare.column(0);
    BitSet kept = new BitSet();
    for (int z = 0; z < grid.shape().length(2); z++) {
      for (int y = 0; y < grid.shape().length(1); y++) {
        double[] first = toSquare.apply(0, y, z);
        int row = offset(0, y, z);
        for (int x = 0; x < grid.shape().length(0); x++) {
          double across = first[0] + x * step[0];
          double down = first[1] + x * step[1];
          if (across >= 0 && across <= 1 && down >= 0 && down <= 1) {
            kept.set(row + x);
          }
        }
      }
    }
    kept.and(voxels);
    return new DrawnMask(grid, kept);
  }

  /** Ones and zeros with the geometry of the image that this is a mask of. */
  public Image imageLike(Image masked) {
    Samples ones = Samples.zeros(PixelType.UINT8, grid.shape().size());
    voxels.stream().forEach(voxel -> ones.set(voxel, 1));
    return Image.of(masked.grid(), Channels.GREY, 1, List.of(ones))
        .withPhysical(masked.isPhysical());
  }

  private int offset(int x, int y, int z) {
    return x + grid.shape().length(0) * (y + grid.shape().length(1) * z);
  }
}
