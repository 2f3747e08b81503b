package org.isophase.job.stitch.internal;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.image.Region;

/**
 * One image of a mosaic. Here and throughout, sizes and places have three axes and count pixels; a
 * picture is one pixel deep.
 *
 * @param position among the images of its file, or {@link #ONLY}
 * @param frame the time point that it stands for, of so many
 */
record Tile(String name, String file, int position, int[] size, int frame, int frames)
    implements Serializable {
  /** The position of a file's only image. */
  static final int ONLY = -1;

  static final int AXES = 3;

  Path path() {
    return Path.of(file);
  }

  /** The same tiles for a process with another working folder. */
  static List<Tile> absolute(List<Tile> tiles) {
    return List.copyOf(
        tiles.stream()
            .map(
                own ->
                    new Tile(
                        own.name,
                        own.path().toAbsolutePath().toString(),
                        own.position,
                        own.size,
                        own.frame,
                        own.frames))
            .toList());
  }

  /** The same at another time point. */
  Tile at(int other) {
    return new Tile(name, file, position, size, other, frames);
  }

  Region box() {
    return Region.of(size);
  }

  /** The number of axes along which it can be moved. */
  int dimension() {
    return size[2] > 1 ? 3 : 2;
  }

  /** What it shares with another tile whose first pixel lies at an offset from its own. */
  Optional<Region> shared(Tile other, double[] offset) {
    return box().intersection(other.box().moved(Triples.rounded(offset)));
  }

  /** The lengths of that overlap, of which one is not positive if there is none. */
  int[] sharedLengths(Tile other, double[] offset) {
    int[] at = Triples.rounded(offset);
    return Triples.ints(k -> Math.min(size[k], at[k] + other.size[k]) - Math.max(0, at[k]));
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
