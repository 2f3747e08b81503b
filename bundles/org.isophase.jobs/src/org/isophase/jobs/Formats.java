package org.isophase.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Failures;
import org.isophase.jobs.internal.FormatList;
import org.isophase.tensor.Workers;

/** The installed formats. A file goes to the one that knows its content, or else its name. */
public final class Formats {
  /** Results go into this format where their own cannot hold them. */
  private static final String FALLBACK = ".nii.gz";

  private final FormatList<ImageFormat> images;
  private final FormatList<TransformFormat> transforms;
  private final FormatList<PointFormat> points;

  /** What a file holds. A displacement field counts as an image. */
  public enum Kind {
    IMAGE,
    TRANSFORM,
    POINTS
  }

  /** Of two formats that claim a file, the first gets it. */
  public Formats(
      List<ImageFormat> images, List<TransformFormat> transforms, List<PointFormat> points) {
    this.images = new FormatList<>(List.copyOf(images), "an image");
    this.transforms = new FormatList<>(List.copyOf(transforms), "a transform");
    this.points = new FormatList<>(List.copyOf(points), "a list of points");
  }

  /** What a file holds, by its content or else its name; an image if neither tells. */
  public Kind kindOf(Path file) throws InputException {
    if (Files.isDirectory(file)) {
      return Kind.IMAGE;
    }
    byte[] head = FormatList.head(file);
    List<FormatList<?>> lists = List.of(images, transforms, points);
    for (Kind kind : Kind.values()) {
      if (lists.get(kind.ordinal()).byContent(file, head).isPresent()) {
        return kind;
      }
    }
    return points.byName(file).isPresent()
        ? Kind.POINTS
        : transforms.byName(file).isPresent() ? Kind.TRANSFORM : Kind.IMAGE;
  }

  /** Reads an image from a file, or from a folder that a format knows. */
  public ImageFile readImage(Path file, FormatContext context) throws InputException {
    try {
      ImageFormat format = imageReader(file);
      return new ImageFile(file, format, format.read(file, context));
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** The format of an image's file, or of a folder that is one image. */
  public ImageFormat imageReader(Path file) throws InputException {
    Optional<ImageFormat> ofFolder = folderFormat(file);
    return ofFolder.isPresent() ? ofFolder.get() : images.reader(file);
  }

  /** Every file that an input consists of. */
  public List<Path> parts(Path input) throws InputException {
    return kindOf(input) == Kind.IMAGE ? imageReader(input).parts(input) : List.of(input);
  }

  /** The same for several, of which some may be missing or go unread. */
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

  /** Whether a file's content or name is that of an image. */
  public boolean isImage(Path file) throws InputException {
    return Files.isRegularFile(file)
        && (images.byName(file).isPresent()
            || file.toFile().length() > 0
                && images.byContent(file, FormatList.head(file)).isPresent());
  }

  /** The format that reads a folder as one image; empty for a file. */
  public Optional<ImageFormat> folderFormat(Path folder) throws InputException {
    try {
      for (ImageFormat format :
          Files.isDirectory(folder) ? images.formats() : List.<ImageFormat>of()) {
        if (format.recognisesFolder(folder)) {
          return Optional.of(format);
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
  }

  /** Reads a list of points. Voxel indices are those of the context's fixed grid. */
  public PointTable readPoints(Path file, FormatContext context) throws InputException {
    try {
      return points.reader(file).read(file, context);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Reads a transform, which may be an image of offsets. */
  public Transform readTransform(Path file, FormatContext context) throws InputException {
    return readTransform(file, Optional.empty(), context);
  }

  /** Reads a transform, in the format with an id if one is given. */
  public Transform readTransform(Path file, Optional<String> id, FormatContext context)
      throws InputException {
    if (id.isEmpty()
        && (images.byContent(file, FormatList.head(file)).isPresent()
            || images.byName(file).isPresent() && kindOf(file) == Kind.IMAGE)) {
      return field(readImage(file, context), context.workers());
    }
    try {
      return (id.isPresent() ? transforms.required(file, id) : transforms.reader(file))
          .read(file, context);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Reads a file that may list several separate transforms. */
  public List<Transform> readTransforms(Path file, FormatContext context) throws InputException {
    try {
      return kindOf(file) == Kind.TRANSFORM
          ? transforms.reader(file).readAll(file, context)
          : List.of(readTransform(file, context));
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** The fixed image's grid, if a transform's file records it. */
  public Optional<Grid> fixedGrid(Path file, FormatContext context) throws InputException {
    try {
      return kindOf(file) == Kind.TRANSFORM
          ? transforms.reader(file).fixedGrid(file, context)
          : Optional.empty();
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** The format that the name of an output asks for. */
  public ImageFormat imageWriter(Path file) throws InputException {
    return imageWriter(file, Optional.empty());
  }

  /** The format with an id, or else the one that the name of an output asks for. */
  public ImageFormat imageWriter(Path file, Optional<String> id) throws InputException {
    return writableImages().required(file, id);
  }

  /** The format with an id, or else the one that the name of an output asks for. */
  public TransformFormat transformWriter(Path file, Optional<String> id) throws InputException {
    return transforms.required(file, id);
  }

  /** The format with an id, or else the one that the name of an output asks for. */
  public PointFormat pointWriter(Path file, Optional<String> id) throws InputException {
    return points.required(file, id);
  }

  /** Whether an id, or else an output's name, asks for an image. */
  boolean writesImage(Path file, Optional<String> id) {
    return images.chosen(file, id).isPresent();
  }

  /** Whether an id, or else an output's name, asks for a transform. */
  boolean writesTransform(Path file, Optional<String> id) {
    return transforms.chosen(file, id).isPresent();
  }

  /** Refuses to write what a format would lose something of. */
  static void checkWritable(ImageFormat format, Image image, Path output) throws InputException {
    Optional<String> loss = format.whyNotWritable(image);
    if (loss.isPresent()) {
      throw new InputException(output, loss.get(), "write a " + FALLBACK + " file");
    }
  }

  /**
   * The ending for an image made from an input: its own format's if that can hold it, else PNG's or
   * TIFF's for plain pictures.
   */
  String extensionFor(Image image, ImageFormat inputFormat) {
    return Stream.concat(
            Stream.of(inputFormat),
            Stream.of(".png", ".tif")
                .filter(_ -> !image.isPhysical())
                .flatMap(ending -> images.byName(Path.of(ending)).stream()))
        .filter(format -> format.whyNotWritable(image).isEmpty())
        .map(format -> format.extensions().getFirst())
        .findFirst()
        .orElse(FALLBACK);
  }

  /** Every ending that {@link #extensionFor} can give. */
  List<String> resultExtensions() {
    return writableImages().formats().stream()
        .map(format -> format.extensions().getFirst())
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

  private static DisplacementField field(ImageFile file, Workers workers) throws InputException {
    Image image = file.image();
    if (image.channels() != Channels.DISPLACEMENT
        || image.channelCount() != image.grid().dimension()) {
      throw new InputException(
          file.path(),
          "it is an image, not a transform",
          "give a transform, a result folder, or an ITK displacement field");
    }
    if (ImageFacts.of(image, workers).notFinite() > 0) {
      throw new InputException(
          file.path(), "some of its offsets are not finite", "check how the field was made");
    }
    return DisplacementField.ofOffsets(image, workers);
  }
}
