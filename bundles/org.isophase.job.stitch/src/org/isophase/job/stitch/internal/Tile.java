package org.isophase.job.stitch.internal;

import java.io.Serializable;
import java.nio.file.Path;

/**
 * One image of a mosaic. Here and throughout, sizes and places have three axes and count pixels; a
 * picture is one pixel deep.
 *
 * @param position among the images of its file, or {@link #ONLY}
 */
record Tile(String name, String file, int position, int[] size) implements Serializable {
  /** The position of a file's only image. */
  static final int ONLY = -1;

  static final int AXES = 3;

  Path path() {
    return Path.of(file);
  }

  /** The same for a process with another working folder. */
  Tile absolute() {
    return new Tile(name, path().toAbsolutePath().toString(), position, size);
  }

  Box box() {
    return new Box(new int[AXES], size);
  }

  /** The number of axes along which it can be moved. */
  int dimension() {
    return size[2] > 1 ? 3 : 2;
  }

  /** What it shares with another tile whose first pixel lies at an offset from its own. */
  Box shared(Tile other, double[] offset) {
    return box().meet(other.box().moved(Box.rounded(offset)));
  }

  /** The longest part of a step, as a share of the tile's length along that axis. */
  double share(double[] step) {
    double longest = 0;
    for (int axis = 0; axis < dimension(); axis++) {
      longest = Math.max(longest, Math.abs(step[axis]) / size[axis]);
    }
    return longest;
  }
}
