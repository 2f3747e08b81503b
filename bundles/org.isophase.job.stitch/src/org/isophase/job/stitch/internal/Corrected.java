package org.isophase.job.stitch.internal;

import java.util.Arrays;
import org.isophase.image.Region;

/**
 * One plane of a tile with its shading removed.
 *
 * @param field a factor for each pixel of a slice, or none
 */
record Corrected(Pixels pixels, int plane, float dark, float factor, float[] field) {
  /** The values in a box that meets the tile. Beyond the tile, its rim is repeated. */
  float[] within(Region box) {
    int[] size = pixels.tile().size();
    int width = box.length(0);
    int first = Math.clamp(box.start(0), 0, size[0] - 1);
    float[] row = new float[Math.clamp(box.end(0), first + 1, size[0]) - first];
    float[] values = new float[(int) box.voxels()];
    for (int line = 0; line < values.length / width; line++) {
      int y = Math.clamp(box.start(1) + line % box.length(1), 0, size[1] - 1);
      int z = Math.clamp(box.start(2) + line / box.length(1), 0, size[2] - 1);
      Arrays.fill(row, 0);
      pixels.addRow(plane, first, y, z, row);
      correct(row, y * size[0] + first);
      int start = line * width + Math.clamp(first - box.start(0), 0, width - row.length);
      Arrays.fill(values, line * width, start, row[0]);
      System.arraycopy(row, 0, values, start, row.length);
      Arrays.fill(values, start + row.length, (line + 1) * width, row[row.length - 1]);
    }
    return values;
  }

  /** Corrects a row that begins at an offset in its slice. */
  private void correct(float[] row, int first) {
    for (int x = 0; x < row.length; x++) {
      float light = field.length == 0 ? factor : factor * field[first + x];
      // A zero is padding or was clipped, and so has no dark level to lose.
      row[x] = row[x] == 0 ? 0 : dark + (row[x] - dark) * light;
    }
  }
}
