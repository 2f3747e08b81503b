package org.isophase.job.stitch.internal;

import org.isophase.image.Image;
import org.isophase.image.Region;
import org.isophase.image.Transform;

/**
 * A block of values that must not be blended, such as labels. Each voxel is copied bit for bit from
 * the tile in which it lies deepest.
 */
final class NearestTile {
  private final Region block;
  private final Image image;
  private final float[] weights;

  /** The image is one blank frame of the block. */
  NearestTile(Region block, Image image) {
    this.block = block;
    this.image = image;
    weights = new float[(int) block.voxels()];
  }

  /** Lays a tile over a part of the block. */
  void add(Pixels tile, Transform back, Region part) {
    int[] size = tile.tile().size();
    int bytes = image.type().bytes();
    double[] at = new double[Tile.AXES];
    for (int line = 0; line < part.length(1) * part.length(2); line++) {
      int y = part.start(1) + line % part.length(1);
      int z = part.start(2) + line / part.length(1);

      for (int x = part.start(0); x < part.end(0); x++) {
        back.apply(new double[] {x, y, z}, at);
        int[] own = Triples.ints(k -> (int) Math.ceil(at[k] - 0.5));
        int to = block.offset(x, y, z);
        float weight = weight(tile, own);
        if (weight > weights[to]) {
          weights[to] = weight;
          int from = (own[2] * size[1] + own[1]) * size[0] + own[0];
          for (int channel = 0; channel < image.channelCount(); channel++) {
            System.arraycopy(
                tile.image().plane(channel, 0).bytes(),
                from * bytes,
                image.plane(channel, 0).bytes(),
                to * bytes,
                bytes);
          }
        }
      }
    }
  }

  private static float weight(Pixels tile, int[] voxel) {
    int[] depths =
        Triples.ints(k -> Math.max(0, Math.min(voxel[k] + 1, tile.tile().size()[k] - voxel[k])));
    float weight = (float) Math.pow((double) depths[0] * depths[1], 2) * depths[2];
    return weight > 0 && !tile.padding().isNone()
        ? depths[2] * (float) tile.padding().weight(voxel[0], voxel[1], voxel[2], 0)
        : weight;
  }
}
