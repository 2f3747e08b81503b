package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.io.Damage;
import org.isophase.tensor.Workers;

/**
 * The named regions of a structure set or a segmentation, as an image. Position 0 is a label map of
 * them all, and each further one is the mask of one region.
 */
record Regions(Grid grid, List<Member> members) {
  /** Followed by a label: the field with its name. */
  static final String NAME = "dicom.label.";

  /**
   * One region.
   *
   * @param voxels works out which it covers
   */
  record Member(int number, String name, Supplier<BitSet> voxels) {}

  /** Whether a file that begins so holds regions. */
  static boolean holds(byte[] head) {
    return Stream.of(SopClass.STRUCTURE_SET, SopClass.SEGMENTATION, SopClass.LABEL_MAP)
        .anyMatch(kind -> kind.begins(head));
  }

  static Regions of(Path file, FormatContext context) throws IOException, InputException {
    return SopClass.STRUCTURE_SET.begins(DicomFile.head(file))
        ? rasterised(StructureSet.read(file), context)
        : SegmentationReader.read(file, context);
  }

  List<Position> positions() {
    return Stream.concat(Stream.of("all labels"), members.stream().map(Member::name))
        .map(Position::of)
        .toList();
  }

  Image read(Path file, FormatContext context) throws InputException {
    int position = context.position(file, members.size() + 1).orElse(0);
    List<Member> chosen = position == 0 ? members : List.of(members.get(position - 1));
    // Zero is the background, so numbers that count from it are raised.
    int raise = Math.max(0, 1 - members.stream().mapToInt(Member::number).min().orElse(1));
    int greatest = chosen.stream().mapToInt(Member::number).max().orElse(0) + raise;
    PixelType type =
        greatest < 256 ? PixelType.UINT8 : greatest < 65_536 ? PixelType.UINT16 : PixelType.UINT32;
    context.checkSize(file, grid.shape().size(), 1 + chosen.size() / 8.0, type);
    Samples labels = Samples.zeros(type, grid.shape().size());
    List<BitSet> masks = chosen.stream().map(member -> member.voxels.get()).toList();
    var covered = new BitSet();
    boolean overlap = false;
    Image image = Image.of(grid, Channels.GREY, 1, List.of(labels)).withMeaning(Meaning.LABELS);
    for (int i :
        IntStream.range(0, masks.size())
            .boxed()
            .sorted(Comparator.comparingInt(k -> -masks.get(k).cardinality()))
            .toList()) {
      int label = chosen.get(i).number + raise;
      overlap |= covered.intersects(masks.get(i));
      covered.or(masks.get(i));
      masks.get(i).stream().forEach(voxel -> labels.set(voxel, label));
      image = image.withField(NAME + label, chosen.get(i).name);
    }
    if (overlap) {
      context.warn(
          file,
          "its regions overlap, and the smaller cover the larger; choose a position to read one"
              + " region whole");
    }
    return image;
  }

  private static Regions rasterised(StructureSet set, FormatContext context)
      throws IOException, InputException {
    if (set.closed().isEmpty()) {
      throw new Damage("it has no closed contour, so it makes no labels", "move it to a .dcm file");
    }
    Optional<Grid> drawnOn =
        context.fixedGrid().isPresent()
            ? context.fixedGrid().map(grid -> grid.withDimension(3))
            : gridBeside(
                set.file(),
                set.data()
                    .item(Tag.REFERENCED_FRAMES_OF_REFERENCE)
                    .item(Tag.RT_STUDIES)
                    .item(Tag.RT_SERIES)
                    .text(Tag.SERIES_INSTANCE),
                context);
    double thickness = set.thickness(drawnOn.map(grid -> grid.spacing(2)).orElse(1.0));
    Grid grid = drawnOn.isPresent() ? drawnOn.get() : gridAround(set, thickness, context);
    return new Regions(
        grid,
        set.structures().stream()
            .filter(structure -> !structure.closed().isEmpty())
            .map(
                structure ->
                    new Member(
                        structure.number(),
                        structure.name(),
                        () ->
                            voxels(
                                new ContourStack(structure.closed(), thickness, context.workers()),
                                grid,
                                context.workers())))
            .toList());
  }

  /** Pixels of a millimetre, or finer for a small animal. */
  private static Grid gridAround(StructureSet set, double thickness, FormatContext context)
      throws InputException {
    AffineTransform axes = ContourStack.axesOf(set.closed());
    double[][] bounds = Cuboids.bounds(set.closed(), axes.inverse());
    double step =
        Math.clamp(
            Math.max(bounds[1][0] - bounds[0][0], bounds[1][1] - bounds[0][1]) / 128, 0.01, 1);
    LargeGrid box =
        Cuboids.around(set.closed(), AffineTransform.scaling(step, step, thickness).then(axes), 2);
    context.checkSize(set.file(), box.region().voxels(), 1, PixelType.UINT8);
    // Half a pixel keeps the outermost contours off the pixels' centres.
    return box.whole()
        .moved(AffineTransform.translation(axes.applyToVector(step / 2, step / 2, 0)));
  }

  /** The grid of a series with a UID, if it lies in the same folder as a file. */
  static Optional<Grid> gridBeside(Path file, String series, FormatContext context)
      throws IOException {
    var quiet = new FormatContext(context.workers());
    for (Path other : series.isEmpty() ? List.<Path>of() : SeriesFinder.beside(file)) {
      try {
        if (Damage.guard(other, () -> DicomFile.header(other))
            .text(Tag.SERIES_INSTANCE)
            .equals(series)) {
          return Optional.of(
              Damage.guard(
                  other,
                  () -> SliceStack.of(DicomFormat.chosen(other, quiet), other, quiet).grid()));
        }
      } catch (InputException _) {
        // The regions can do without a series that is damaged.
        return Optional.empty();
      }
    }
    return Optional.empty();
  }

  private static BitSet voxels(Solid solid, Grid grid, Workers workers) {
    double[][] bounds = Cuboids.bounds(solid.hull(), grid.physicalToIndex());
    int[] from = IntStream.range(0, 3).map(axis -> (int) Math.max(0, bounds[0][axis])).toArray();
    int[] to =
        IntStream.range(0, 3)
            .map(axis -> (int) Math.min(grid.shape().length(axis), bounds[1][axis] + 1))
            .toArray();
    int width = grid.shape().length(0);
    List<BitSet> slices =
        workers.map(
            Math.max(0, to[2] - from[2]),
            z -> {
              var slice = new BitSet();
              for (int y = from[1]; y < to[1]; y++) {
                for (int x = from[0]; x < to[0]; x++) {
                  slice.set(
                      y * width + x, solid.at(grid.indexToPhysical().apply(x, y, from[2] + z)) > 0);
                }
              }
              return slice;
            });
    var inside = new BitSet();
    for (int z = 0; z < slices.size(); z++) {
      int first = (from[2] + z) * width * grid.shape().length(1);
      slices.get(z).stream().forEach(pixel -> inside.set(first + pixel));
    }
    return inside;
  }
}
