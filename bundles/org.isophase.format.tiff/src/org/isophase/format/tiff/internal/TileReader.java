package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Blocks;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.ChunkCache;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;

/**
 * Decodes the tiles or strips that a region of a plane touches.
 *
 * @param volumes one for each of the plane's samples, as wide and high as the region
 * @param slice where in them the plane goes
 */
record TileReader(
    Page page,
    PlaneLocation plane,
    Region region,
    List<Samples> volumes,
    int slice,
    FormatContext context) {
  /**
   * Does the work.
   *
   * @param owner under which tiles are kept for the next region, if there may be one
   */
  void read(Optional<TiffFile> owner) throws IOException, InputException {
    Damage.unless(
        plane.behind() == 0 || !page.isCompressed(),
        "its planes are compressed, and have no pages of their own");
    TiffFile.Directory tags = page.tags();
    int[] tile = page.tile();
    int inner = page.inner();
    boolean tiled = tags.number(TiffTag.TILE_WIDTH, 0) > 0;
    long shift =
        (long) plane.behind() * page.height() * page.rowBytes(page.width(), page.samples());
    int across = Math.ceilDiv(page.width(), tile[0]);
    long perSample = (long) across * Math.ceilDiv(page.height(), tile[1]);
    List<Region> pieces = Region.between(2, region::start, region::end).blocks(tile);
    ToIntFunction<Region> number =
        piece ->
            Math.toIntExact((long) piece.start(1) / tile[1] * across + piece.start(0) / tile[0]);
    int first = number.applyAsInt(pieces.getFirst());
    int count = number.applyAsInt(pieces.getLast()) - first + 1;
    for (int part = plane.sample() / inner * inner;
        part < plane.sample() + volumes.size();
        part += inner) {
      double[] offsets =
          tags.numbers(
              tiled ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS,
              part / inner * perSample + first,
              count);
      double[] lengths =
          tags.numbers(
              tiled ? TiffTag.TILE_BYTES : TiffTag.STRIP_BYTES,
              part / inner * perSample + first,
              count);
      for (Region piece : pieces) {
        int index = number.applyAsInt(piece) - first;
        if (offsets[index] == 0) {
          // Writers leave out tiles that are empty.
          Damage.unless(
              index < lengths.length && lengths[index] == 0, "a strip or tile has no place");
          continue;
        }
        long at = (long) offsets[index] + shift;
        long stored = index < lengths.length ? (long) lengths[index] : 0;
        int top = piece.start(1) / tile[1] * tile[1];
        Region whole =
            Region.of(tile[0], Math.min(tile[1], page.height() - top))
                .at(piece.start(0) / tile[0] * tile[0], top);
        InputException.Reading<byte[]> decoder =
            () -> page.block(at, stored, tile[0], whole.length(1), inner, context);
        if (owner.isEmpty()) {
          place(decoder.read(), whole, part);
        } else if (page.isPlain()) {
          readRows(at, whole, piece, part);
        } else {
          ChunkCache.checkFits(whole.voxels() * inner * page.type().bytes(), "strips or tiles");
          place(
              ChunkCache.get(
                  owner.get(),
                  at + " " + whole.voxels() + " " + inner + page.type(),
                  () -> Damage.carried(plane.file(), decoder)),
              whole,
              part);
        }
      }
    }
  }

  /** A plain strip may be a whole plane of gigabytes, so only what is wanted is read. */
  private void readRows(long at, Region whole, Region piece, int part)
      throws IOException, InputException {
    int inner = page.inner();
    for (Region rows :
        piece.length(0) == whole.length(0) ? List.of(piece) : piece.blocks(Integer.MAX_VALUE, 1)) {
      long skipped =
          (rows.start(1) - whole.start(1)) * page.rowBytes(whole.length(0), inner)
              + page.rowBytes(rows.start(0) - whole.start(0), inner);
      place(
          page.block(at + skipped, 0, rows.length(0), rows.length(1), inner, context), rows, part);
    }
  }

  private void place(byte[] block, Region covered, int part) throws IOException {
    int inner = page.inner();
    Region from =
        Region.of(covered.length(0), covered.length(1), 1)
            .at(covered.start(0), covered.start(1), slice);
    Region to =
        Region.of(region.length(0), region.length(1), slice + 1)
            .at(region.start(0), region.start(1), 0);
    for (int sample = Math.max(part, plane.sample());
        sample < Math.min(part + inner, plane.sample() + volumes.size());
        sample++) {
      var values =
          new Samples(page.type(), Interleaving.part(block, sample - part, inner, page.type()));
      Blocks.copy(values, from, volumes.get(sample - plane.sample()), to);
    }
  }
}
