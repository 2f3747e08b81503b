package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;
import org.isophase.tensor.Shape;

/**
 * Reads a segmentation (part 3, C.8.20). Its frames may be of any segment, in any order, and empty
 * ones may be left out.
 */
final class SegmentationReader {
  /** A frame may lie off its slice by this share of a voxel. */
  private static final double ROUNDING = 0.05;

  private SegmentationReader() {}

  static boolean isOne(Dataset data) {
    return SopClass.SEGMENTATION.isOf(data) || SopClass.LABEL_MAP.isOf(data);
  }

  static Regions read(Path file, FormatContext context) throws IOException, InputException {
    Dataset data = DicomFile.whole(file);
    int[] size =
        Numbers.counts(
            data.unsigned(Tag.COLUMNS, 0), data.unsigned(Tag.ROWS, 0), data.number(Tag.FRAMES, 1));
    if (data.has(Tag.TOTAL_COLUMNS)) {
      throw new Damage("it segments a whole slide in tiles", "convert it with highdicom");
    }
    Damage.unless(
        size[2] <= Math.max(1, data.items(Tag.PER_FRAME_GROUPS).size()),
        "it does not say where each of its frames lies");
    context.checkSize(file, (double) size[0] * size[1], 1 + size[2] / 8.0, PixelType.UINT8);
    var placer = new Slices(data, true);
    List<Slice> frames = IntStream.range(0, size[2]).mapToObj(placer::of).toList();
    placer.notes().forEach(note -> context.warn(file, note));
    Damage.unless(
        frames.stream().allMatch(frames.getFirst()::isParallel), "its frames are not parallel");
    Optional<Grid> beside =
        Regions.gridBeside(
                file, data.item(Tag.REFERENCED_SERIES).text(Tag.SERIES_INSTANCE), context)
            .filter(grid -> fits(frames, size, grid));
    Grid grid =
        beside.isPresent()
            ? beside.get()
            : ownGrid(
                frames,
                size,
                Math.abs(placer.gap()),
                data.frame(0).has(Tag.SPACING_BETWEEN_SLICES),
                file,
                context);
    Map<Integer, BitSet> masks = new HashMap<>();
    boolean map = SopClass.LABEL_MAP.isOf(data);
    double half =
        data.text(Tag.SEGMENTATION_TYPE).equals("FRACTIONAL")
            ? data.unsigned(Tag.GREATEST_FRACTION, 255) / 2.0
            : 0.5;
    Optional<Frames> stored =
        data.unsigned(Tag.BITS_ALLOCATED, 0) == 1
            ? Optional.empty()
            : Optional.of(new Frames(data));
    for (Slice frame : frames) {
      Samples values =
          stored.isPresent()
              ? stored.get().stored(frame.frame(), file, context).getFirst()
              : bits(data, frame.frame(), size[0] * size[1]);
      int first =
          (int) Math.round(grid.physicalToIndex().apply(frame.position())[2]) * values.count();
      int segment = data.frame(frame.frame()).unsigned(Tag.REFERENCED_SEGMENT, 1);
      for (int i = 0; i < values.count(); i++) {
        if (values.get(i) > half) {
          masks
              .computeIfAbsent(map ? (int) values.get(i) : segment, _ -> new BitSet())
              .set(first + i);
        }
      }
    }
    Map<Integer, String> names = new TreeMap<>();
    masks.keySet().forEach(number -> names.put(number, ""));
    data.items(Tag.SEGMENTS)
        .forEach(
            item ->
                names.put(
                    item.unsigned(Tag.SEGMENT_NUMBER, 0), item.words(Tag.SEGMENT_LABEL, data)));
    return new Regions(
        grid,
        names.entrySet().stream()
            .filter(entry -> !map || entry.getKey() > 0)
            .map(
                entry ->
                    new Regions.Member(
                        entry.getKey(),
                        entry.getValue(),
                        () -> masks.getOrDefault(entry.getKey(), new BitSet())))
            .toList());
  }

  /** The lowest bit comes first, and a frame may begin within a byte. */
  private static Samples bits(Dataset data, int frame, int count) {
    if (PixelLayout.isEncapsulated(data)) {
      throw new Damage(
          "its pixels of one bit are compressed", "decompress it first, with 'gdcmconv --raw'");
    }
    ByteBuffer pixels = data.pixels().orElseThrow(() -> new Damage("its pixels are missing"));
    int swap = pixels.order() == ByteOrder.BIG_ENDIAN && data.hasPixelsInWords() ? 1 : 0;
    byte[] values = new byte[count];
    for (int i = 0; i < count; i++) {
      long bit = (long) frame * count + i;
      values[i] =
          (byte) (pixels.get(Integer.BYTES + Math.toIntExact(bit >> 3 ^ swap)) >> (bit & 7) & 1);
    }
    return new Samples(PixelType.UINT8, values);
  }

  /** Whether each frame is one of a grid's slices. */
  private static boolean fits(List<Slice> frames, int[] size, Grid grid) {
    Slice model = frames.getFirst();
    return grid.shape().length(0) == size[0]
        && grid.shape().length(1) == size[1]
        && size[0] * Vectors.distance(model.across(), grid.indexToPhysical().column(0))
                + size[1] * Vectors.distance(model.down(), grid.indexToPhysical().column(1))
            < grid.spacing(0) / 4
        && frames.stream()
            .map(frame -> grid.physicalToIndex().apply(frame.position()))
            .allMatch(
                index ->
                    Vectors.distance(
                            index,
                            new double[] {
                              0, 0, Math.clamp(Math.rint(index[2]), 0, grid.shape().length(2) - 1)
                            })
                        < ROUNDING);
  }

  /** The stated spacing if the frames bear it out, and else the least gap between them. */
  private static Grid ownGrid(
      List<Slice> frames,
      int[] size,
      double stated,
      boolean spaced,
      Path file,
      FormatContext context)
      throws InputException {
    Slice model = frames.getFirst();
    List<double[]> places =
        SliceStack.places(frames).stream().map(place -> place.getFirst().position()).toList();
    double[] span = Vectors.minus(places.getLast(), places.getFirst());
    double depth = Vectors.dot(span, model.normal());
    double least =
        IntStream.range(1, places.size())
            .mapToDouble(
                i -> Vectors.dot(model.normal(), Vectors.minus(places.get(i), places.get(i - 1))))
            .min()
            .orElse(stated);
    for (double gap : new double[] {spaced ? stated : least, least}) {
      double steps = Math.rint(depth / gap);
      context.checkSize(file, (steps + 1) * size[0] * size[1], 1, PixelType.UINT8);
      double[] step =
          steps > 0 ? Vectors.times(span, 1 / steps) : Vectors.times(model.normal(), gap);
      var grid =
          new Grid(
              Shape.of(size[0], size[1], (int) steps + 1),
              AffineTransform.ofColumns(places.getFirst(), model.across(), model.down(), step));
      if (Math.abs(depth - steps * gap) <= ROUNDING * gap + 1e-3 * depth
          && fits(frames, size, grid)) {
        return grid;
      }
    }
    throw new Damage(
        "its frames do not lie on evenly spaced slices",
        "convert it with dcmqi's segimage2itkimage");
  }
}
