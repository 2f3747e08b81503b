package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.FrameBlocks;
import org.isophase.io.Interleaving;
import org.isophase.io.NamedFormat;
import org.isophase.io.Scaling;
import org.isophase.io.Tiling;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** TIFF. It is written for ImageJ, or as OME-TIFF if the name or the size calls for that. */
@Component(name = "org.isophase.format.tiff")
public final class TiffFormat extends NamedFormat implements ImageFormat {
  /** Viewers want tiles and levels for a picture that is longer than a screen. */
  private static final int LONGEST_FLAT = 2048;

  /** Makes the service. */
  public TiffFormat() {
    super("TIFF", ".tif", ".tiff", ".btf");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    // A DICOM file may begin like a TIFF.
    return TiffFile.isTiff(head)
        && !new String(head, StandardCharsets.ISO_8859_1).startsWith("DICM", 128);
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    try (TiffReader reader = TiffReader.open(file, TiffReader.Use.WHOLE, context)) {
      return Damage.guard(file, reader::whole);
    }
  }

  @Override
  public List<Position> positions(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(
        file,
        () -> {
          try (TiffFile tiff = TiffFile.open(file)) {
            Contents contents = Contents.of(Source.of(tiff, context));
            Set<Integer> own = Set.copyOf(contents.own());
            return IntStream.range(0, contents.positions().size())
                .mapToObj(
                    i ->
                        own.contains(i)
                            ? contents.positions().get(i)
                            : contents.positions().get(i).elsewhere())
                .toList();
          }
        });
  }

  @Override
  public List<Path> parts(Path file) {
    return DataFiles.parts(file, () -> filesOfSet(file), Optional.empty());
  }

  /** The files with planes of the images that this one has a part in. */
  private static List<Path> filesOfSet(Path file) throws InputException, IOException {
    Set<Path> files = new LinkedHashSet<>();
    try (TiffFile tiff = TiffFile.open(file)) {
      Contents contents = Contents.of(Source.of(tiff, new FormatContext(Workers.SERIAL)));
      for (int position : contents.own()) {
        Stack stack = contents.stacks().of(position);
        IntStream.range(0, stack.planeCount())
            .mapToObj(stack.planes())
            .map(PlaneLocation::file)
            .forEach(files::add);
      }
    }
    files.remove(file);
    return List.copyOf(files);
  }

  @Override
  public FrameSource open(Path file, FormatContext context) throws InputException, IOException {
    return TiffReader.open(file, TiffReader.Use.SERIES, context);
  }

  @Override
  public Optional<LazyImage> openBlocks(Path file, FormatContext context)
      throws InputException, IOException {
    try (TiffReader reader = TiffReader.open(file, TiffReader.Use.BLOCKS, context)) {
      return Damage.guard(file, reader::blocks);
    }
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    return Interleaving.whyNot(image);
  }

  @Override
  public void write(Image image, Path file, FormatContext context) throws IOException {
    writeFrames(FrameSource.of(image), file, context);
  }

  @Override
  public void writeFrames(FrameSource frames, Path file, FormatContext context) throws IOException {
    boolean named = file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.ome\\.tiff?");
    boolean big = DataFiles.endsWith(file, ".btf");
    Grid grid = frames.layout().grid();
    FrameSource values = Scaling.unscaled(frames, context.workers());
    Image layout = values.layout();
    if (named
        && TiffMetadata.stackOf(layout).isEmpty()
        && Math.max(grid.shape().length(0), grid.shape().length(1)) > LONGEST_FLAT) {
      writeBlocks(FrameBlocks.of(values), file, context);
      return;
    }
    warnIfPlaced(grid, file, context);
    boolean ome =
        named
            || !isWide(layout)
                && (big || layout.field(TiffMetadata.OME).isPresent() || TiffWriter.isBig(layout));
    if (ome && isWide(layout)) {
      values = FrameSource.of(narrowed(FrameBlocks.of(values), file, context), context.workers());
    }
    new TiffWriter(values, big).write(file, ome, context.workers());
  }

  private static boolean isWide(Image image) {
    return image.type().isInteger() && image.type().bytes() == Long.BYTES;
  }

  /** OME's schema has no integers of 64 bits, which NumPy gives to labels that need far fewer. */
  private static LazyImage narrowed(LazyImage image, Path file, FormatContext context) {
    if (!isWide(image.kind())) {
      return image;
    }
    Path name = file.getFileName();
    PixelType type = image.kind().type() == PixelType.INT64 ? PixelType.INT32 : PixelType.UINT32;
    context.warn(
        name, "OME-TIFF has no integers of 64 bits, so the same values are written as " + type);
    return Tiling.converted(
        image,
        type,
        plane ->
            Damage.carried(
                name,
                () -> {
                  if (IntStream.range(0, plane.count())
                      .anyMatch(
                          i -> plane.get(i) < type.minimum() || plane.get(i) > type.maximum())) {
                    throw new Damage(
                        "its values need 64 bits, which OME-TIFF does not have",
                        "write a .ome.zarr or a .nii.gz");
                  }
                  return plane.rescaled(1, 0, type);
                }));
  }

  @Override
  public void writeBlocks(LazyImage image, Path file, FormatContext context) throws IOException {
    warnIfPlaced(PyramidWriter.sampleOf(image.grid()), file, context);
    PyramidWriter.write(narrowed(Tiling.unscaled(image), file, context), file, context.workers());
  }

  private static void warnIfPlaced(Grid grid, Path file, FormatContext context) {
    if (TiffWriter.isPlaced(grid)) {
      context.warn(
          file.getFileName(),
          "TIFF has no field for position and orientation, so only Isophase will read them back");
    }
  }
}
