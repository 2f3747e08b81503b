package org.isophase.format.zarr.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PartWriter;
import org.isophase.api.format.Position;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.FrameBlocks;
import org.isophase.io.NamedFormat;
import org.isophase.io.Scaling;
import org.osgi.service.component.annotations.Component;

/** OME-Zarr on a file system. It reads the versions up to 0.5, and writes 0.4. */
@Component(name = "org.isophase.format.zarr", service = ImageFormat.class)
public class ZarrFormat extends NamedFormat implements ImageFormat {
  /** Whether it writes version 0.5. */
  boolean isSharded() {
    return false;
  }

  /** Makes the service. */
  public ZarrFormat() {
    this("OME-Zarr", "ome-zarr", "zarr", "ome-zarr-0.4");
  }

  ZarrFormat(String name, String... ids) {
    super(name, List.of(ids), ".ome.zarr", ".zarr");
  }

  /** A dialog that picks files can pick a store by its metadata. */
  @Override
  public boolean recognises(Path file, byte[] head) {
    return isMetadata(file);
  }

  @Override
  public boolean recognisesFolder(Path folder) {
    return DataFiles.isZarrStore(folder);
  }

  @Override
  public boolean holdsOnlyAnImage(Path folder) throws IOException {
    try {
      return Files.isDirectory(folder) && Inventory.holdsOnlyAnImage(Store.at(folder));
    } catch (IllegalArgumentException _) {
      return false;
    }
  }

  @Override
  public List<Path> parts(Path file) {
    if (!Files.exists(file)) {
      return List.of(file);
    }
    try (Stream<Path> files = Files.walk(folderOf(file).toRealPath())) {
      return Stream.concat(
              Stream.of(folderOf(file)),
              files.filter(part -> Files.isRegularFile(part, LinkOption.NOFOLLOW_LINKS)).sorted())
          .toList();
    } catch (IOException | UncheckedIOException _) {
      return List.of(file);
    }
  }

  @Override
  public List<Position> positions(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(
        file, () -> images(file).stream().map(image -> position(image.shown(""))).toList());
  }

  @Override
  public Optional<LazyImage> openBlocks(Path file, FormatContext context)
      throws InputException, IOException {
    return Optional.of(Damage.guard(file, () -> chosen(file, context)));
  }

  private static LazyImage chosen(Path file, FormatContext context)
      throws InputException, IOException {
    List<Store> images = images(file);
    OptionalInt position = context.position(file, images.size());
    if (position.isEmpty() && images.size() > 1) {
      context.warn(
          file,
          "it holds "
              + images.size()
              + " images, and the first is read; to read another, name its folder, such as "
              + images.get(1).shown(""));
    }
    return new Multiscales(file, context).read(images.get(position.orElse(0)));
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    LazyImage image = openBlocks(file, context).orElseThrow();
    context.checkSize(
        file, image.grid().region().voxels(), image.kind().planes().size(), image.kind().type());
    return Blocks.whole(image, context.workers());
  }

  @Override
  public FrameSource open(Path file, FormatContext context) throws InputException, IOException {
    LazyImage image = openBlocks(file, context).orElseThrow();
    context.checkSize(
        file, image.grid().region().voxels(), image.kind().channelCount(), image.kind().type());
    return FrameSource.of(image, context.workers());
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    AffineTransform place = image.grid().indexToPhysical();
    int n = place.dimension();
    // Headers in single precision leave this much of a turn where none is meant.
    boolean turned =
        IntStream.range(0, n * n)
            .anyMatch(
                i ->
                    i / n != i % n
                        && Math.abs(place.linear(i / n, i % n))
                            > 1e-7 * image.grid().spacing(i % n));
    return n > 3 || turned
        ? Optional.of("OME-Zarr cannot hold a grid whose axes are turned")
        : Optional.empty();
  }

  @Override
  public void write(Image image, Path file, FormatContext context) throws IOException {
    writeFrames(FrameSource.of(image), file, context);
  }

  @Override
  public void writeFrames(FrameSource frames, Path file, FormatContext context) throws IOException {
    writeBlocks(FrameBlocks.of(Scaling.unscaled(frames, context.workers())), file, context);
  }

  @Override
  public void writeBlocks(LazyImage image, Path file, FormatContext context) throws IOException {
    writeParts(image, file, context).orElseThrow().finish();
  }

  @Override
  public Optional<PartWriter> writeParts(LazyImage image, Path file, FormatContext context) {
    return Optional.of(new StoreWriter(image, file, isSharded(), context.workers()));
  }

  private static List<Store> images(Path file) throws IOException {
    if (!Files.isDirectory(folderOf(file))) {
      throw new Damage("it is a file, and a Zarr store is a folder", "unpack it");
    }
    return Multiscales.images(Store.at(folderOf(file)));
  }

  private static boolean isMetadata(Path file) {
    return Store.MARKS.contains(String.valueOf(file.getFileName()));
  }

  private static Path folderOf(Path file) {
    return isMetadata(file) ? file.toAbsolutePath().getParent() : file;
  }

  /** A plate's fields lie in the folder of their row and column. */
  private static Position position(String path) {
    Matcher field = Pattern.compile("([A-Za-z]+)/0*(\\d+)/[^/]+").matcher(path);
    return field.matches()
        ? Position.of(path)
            .inWell(field.group(1) + (field.group(2).length() < 2 ? "0" : "") + field.group(2))
        : Position.of(path);
  }
}
