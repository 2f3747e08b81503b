package org.isophase.engine.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.Position;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Formats;
import org.isophase.engine.GradientFiles;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Meanings;
import org.isophase.engine.Series;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.io.UnreadFormat;

/** The formats of one moment, and the choice among them. */
final class InstalledFormats implements Formats {
  /** Results go into this format where their own cannot hold them. */
  private static final String FALLBACK = ".nii.gz";

  private final FormatList<ImageFormat> images;
  private final FormatList<TransformFormat> transforms;
  private final FormatList<PointFormat> points;
  private final FormatList<GeometryFormat> geometries;

  /** Of two formats that claim a file, the first gets it. */
  InstalledFormats(
      List<ImageFormat> images,
      List<TransformFormat> transforms,
      List<PointFormat> points,
      List<GeometryFormat> geometries) {
    this.geometries = new FormatList<>(List.copyOf(geometries), "geometry");
    this.images = new FormatList<>(List.copyOf(images), "an image");
    this.transforms = new FormatList<>(List.copyOf(transforms), "a transform");
    this.points = new FormatList<>(List.copyOf(points), "a list of points");
  }

  @Override
  public Kind kindOf(Path file) throws InputException {
    if (Files.isDirectory(file)) {
      return Kind.IMAGE;
    }
    byte[] head = FormatList.head(file);
    if (UnreadFormat.of(file, head).isPresent()) {
      return Kind.IMAGE;
    }
    // A small surface in text could pass for a matrix.
    for (Kind kind : List.of(Kind.IMAGE, Kind.GEOMETRY, Kind.TRANSFORM, Kind.POINTS)) {
      if (of(kind).byContent(file, head).isPresent()) {
        return kind;
      }
    }
    return Stream.of(Kind.POINTS, Kind.TRANSFORM, Kind.IMAGE, Kind.GEOMETRY)
        .filter(kind -> of(kind).byName(file).isPresent())
        .findFirst()
        .orElse(Kind.IMAGE);
  }

  @Override
  public Optional<GeometryFormat> geometryReader(Path file) throws InputException {
    return switch (kindOf(file)) {
      case POINTS -> Optional.of(points.reader(file));
      case GEOMETRY -> Optional.of(geometries.reader(file));
      case IMAGE, TRANSFORM ->
          Files.isDirectory(file)
              ? Optional.empty()
              : geometries.byContent(file, FormatList.head(file));
    };
  }

  @Override
  public GeometryFormat geometryWriter(Path file, Optional<String> id, Geometry geometry)
      throws InputException {
    List<GeometryFormat> able =
        Stream.<GeometryFormat>concat(points.formats().stream(), geometries.formats().stream())
            .filter(format -> format.canWrite(geometry))
            .toList();
    return new FormatList<>(able, "this geometry").required(file, id);
  }

  @Override
  public ImageFile readImage(Path file, FormatContext context) throws InputException {
    return readImage(imageReader(file), file, context);
  }

  private static ImageFile readImage(ImageFormat format, Path file, FormatContext context)
      throws InputException {
    try {
      checkPosition(format, file, context);
      return new ImageFile(
          file, format, Meanings.completed(format.read(file, context), file, context));
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  @Override
  public List<Position> positions(Path file, FormatContext context) throws InputException {
    return InputException.whileReading(file, () -> imageReader(file).positions(file, context));
  }

  /** A format of single images would not look at the choice. */
  static void checkPosition(ImageFormat format, Path file, FormatContext context)
      throws InputException, IOException {
    if (context.hasPosition()) {
      context.position(file, format.positions(file, context).size());
    }
  }

  @Override
  public LazyImage openImage(Path file, FormatContext context) throws InputException {
    try {
      checkPosition(imageReader(file), file, context);
      Optional<LazyImage> lazy = imageReader(file).openBlocks(file, context);
      return lazy.isPresent()
          ? Meanings.completed(lazy.get(), file, context)
          : Blocks.of(readImage(file, context).image());
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** The format of an image's file, or of a folder that is one image. */
  ImageFormat imageReader(Path file) throws InputException {
    Optional<ImageFormat> ofFolder = folderFormat(file);
    if (ofFolder.isPresent()) {
      return ofFolder.get();
    }
    byte[] head = FormatList.head(file);
    Optional<UnreadFormat> unread = UnreadFormat.of(file, head);
    // A drop-in may read what we do not.
    if (unread.isPresent()
        && images
            .byName(file)
            .filter((FileFormat format) -> unread.get().isAmong(format.extensions()))
            .isEmpty()) {
      throw unread.get().refusal(file);
    }
    return images.reader(file, head);
  }

  @Override
  public Optional<LazyImage> openLarge(Path file, boolean registering, FormatContext context)
      throws InputException {
    return LargeFiles.open(imageReader(file), file, registering, context);
  }

  @Override
  public ImageFile readOverview(Path file, FormatContext context) throws InputException {
    ImageFormat format = imageReader(file);
    Optional<LazyImage> large = LargeFiles.open(format, file, true, context);
    return large.isPresent()
        ? LargeFiles.overview(format, file, large.get(), context)
        : readImage(format, file, context);
  }

  @Override
  public List<Path> parts(Path input) throws InputException {
    return kindOf(input) == Kind.IMAGE
        ? Stream.concat(
                GradientFiles.beside(input).stream(), imageReader(input).parts(input).stream())
            .toList()
        : List.of(input);
  }

  @Override
  public List<Path> knownParts(List<Path> inputs) {
    List<Path> parts = new ArrayList<>();
    for (Path input : inputs) {
      try {
        parts.addAll(parts(input));
      } catch (InputException _) {
        parts.add(input);
      }
    }
    return parts;
  }

  @Override
  public boolean holdsOnlyAnImage(Path folder) {
    try {
      for (ImageFormat format : images.formats()) {
        if (format.holdsOnlyAnImage(folder)) {
          return true;
        }
      }
      return false;
    } catch (IOException _) {
      return false;
    }
  }

  /** Whether a file's content or name is that of an image. */
  boolean isImage(Path file) throws InputException {
    return Files.isRegularFile(file)
        && (images.byName(file).isPresent()
            || file.toFile().length() > 0
                && images.byContent(file, FormatList.head(file)).isPresent());
  }

  /** The format that reads a folder as one image; empty for a file. */
  Optional<ImageFormat> folderFormat(Path folder) throws InputException {
    try {
      for (ImageFormat format :
          Files.isDirectory(folder) ? images.formats() : List.<ImageFormat>of()) {
        if (format.recognisesFolder(folder)) {
          return Optional.of(format);
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw InputException.reading(folder, e);
    }
  }

  @Override
  public PointTable readPoints(Path file, FormatContext context) throws InputException {
    return InputException.whileReading(file, () -> points.reader(file).read(file, context));
  }

  @Override
  public Transform readTransform(Path file, FormatContext context) throws InputException {
    return readTransform(file, Optional.empty(), context);
  }

  @Override
  public Transform readTransform(Path file, Optional<String> id, FormatContext context)
      throws InputException {
    if (id.isEmpty()
        && (images.byContent(file, FormatList.head(file)).isPresent()
            || images.byName(file).isPresent() && kindOf(file) == Kind.IMAGE)) {
      return FieldFiles.field(readImage(file, context), context);
    }
    return InputException.whileReading(
        file,
        () ->
            (id.isPresent() ? transforms.required(file, id) : transforms.reader(file))
                .read(file, context));
  }

  @Override
  public List<Transform> readTransforms(Path file, FormatContext context) throws InputException {
    return InputException.whileReading(
        file,
        () ->
            kindOf(file) == Kind.TRANSFORM
                ? transforms.reader(file).readAll(file, context)
                : List.of(readTransform(file, context)));
  }

  @Override
  public Optional<Grid> fixedGrid(Path file, FormatContext context) throws InputException {
    return InputException.whileReading(
        file,
        () ->
            kindOf(file) == Kind.TRANSFORM
                ? transforms.reader(file).fixedGrid(file, context)
                : Optional.empty());
  }

  @Override
  public Series findSeries(Path path) throws InputException {
    return SeriesFiles.of(path, this);
  }

  @Override
  public ImageFormat imageWriter(Path file, Optional<String> id) throws InputException {
    return writableImages().required(file, id);
  }

  @Override
  public TransformFormat transformWriter(Path file, Optional<String> id) throws InputException {
    return transforms.required(file, id);
  }

  @Override
  public PointFormat pointWriter(Path file, Optional<String> id) throws InputException {
    return points.required(file, id);
  }

  @Override
  public boolean writes(Kind kind, Path file, Optional<String> id) {
    return of(kind).chosen(file, id).isPresent();
  }

  @Override
  public ImageFormat imageWriter(Path file, Optional<String> id, Image image)
      throws InputException {
    ImageFormat format = imageWriter(file, id);
    Optional<String> loss = format.whyNotWritable(image);
    if (loss.isPresent()) {
      throw new InputException(file, loss.get(), "write a " + FALLBACK + " file");
    }
    return format;
  }

  private FormatList<?> of(Kind kind) {
    return switch (kind) {
      case IMAGE -> images;
      case TRANSFORM -> transforms;
      case POINTS -> points;
      case GEOMETRY -> geometries;
    };
  }

  @Override
  public String extensionFor(Image image, ImageFormat inputFormat) {
    return Stream.concat(
            Stream.of(inputFormat),
            Stream.of(".png", ".tif")
                .filter(_ -> !image.isPhysical())
                .flatMap(ending -> images.byName(Path.of(ending)).stream()))
        .filter(format -> format.suitsResults() && format.whyNotWritable(image).isEmpty())
        .map(format -> format.extensions().getFirst())
        .findFirst()
        .orElse(FALLBACK);
  }

  @Override
  public List<String> resultExtensions() {
    return writableImages().formats().stream()
        .filter(ImageFormat::suitsResults)
        .map(format -> format.extensions().getFirst())
        .distinct()
        .toList();
  }

  private FormatList<ImageFormat> writableImages() {
    Image least =
        Image.of(Grid.of(1, 1), Channels.GREY, 1, List.of(Samples.zeros(PixelType.UINT8, 1)));
    // A format that only reads gives the interface's own answer.
    return new FormatList<>(
        images.formats().stream()
            .filter(format -> !format.whyNotWritable(least).orElse("").endsWith(" is only read"))
            .toList(),
        images.kind());
  }
}
