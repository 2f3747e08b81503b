package org.isophase.jobs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Failures;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.NonNull;

/** The installed formats. A file goes to the one that knows its content, or else its name. */
public final class Formats {
  /** Results go into this format where their own cannot hold them. */
  private static final String FALLBACK = ".nii.gz";

  private final List<ImageFormat> images;
  private final List<TransformFormat> transforms;
  private final List<PointFormat> points;

  /** Of two formats that claim a file, the first gets it. */
  public Formats(
      List<ImageFormat> images, List<TransformFormat> transforms, List<PointFormat> points) {
    this.points = List.copyOf(points);
    this.images = List.copyOf(images);
    this.transforms = List.copyOf(transforms);
  }

  /** Reads an image. */
  public ImageFile readImage(Path file, FormatContext context) throws InputException {
    try {
      ImageFormat format = recognise(images, file, "an image");
      return new ImageFile(file, format, format.read(file, context));
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Whether the file's content or name is that of a list of points. */
  public boolean isPoints(Path file) throws InputException {
    return isOneOf(points, file);
  }

  /** Reads a list of points. */
  public PointTable readPoints(Path file, FormatContext context) throws InputException {
    try {
      return recognise(points, file, "a list of points").read(file, context);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** The format that the name of an output asks for. */
  public PointFormat pointWriter(Path file) throws InputException {
    return writer(points, file);
  }

  /** Reads a transform, which may be an image of offsets. */
  public Transform readTransform(Path file, FormatContext context) throws InputException {
    if (!isTransform(file) && isOneOf(images, file)) {
      return field(readImage(file, context), context.workers());
    }
    try {
      return recognise(transforms, file, "a transform").read(file, context);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Whether the file's content or name is that of a transform. */
  public boolean isTransform(Path file) throws InputException {
    return isOneOf(transforms, file);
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

  private static <F extends @NonNull FileFormat> boolean isOneOf(List<F> formats, Path file)
      throws InputException {
    try {
      return find(formats, file, head(file)).isPresent();
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** The format that the name of an output asks for. */
  public ImageFormat imageWriter(Path file) throws InputException {
    return writer(images, file);
  }

  /** The format that the name of an output asks for. */
  public TransformFormat transformWriter(Path file) throws InputException {
    return writer(transforms, file);
  }

  /**
   * The ending for an image made from an input: that of the input's format if it can hold the
   * image.
   */
  public String extensionFor(Image image, ImageFormat inputFormat) {
    return inputFormat.whyNotWritable(image).isEmpty()
        ? inputFormat.extensions().getFirst()
        : FALLBACK;
  }

  /** Every ending that {@link #extensionFor} can give. */
  public List<String> resultExtensions() {
    return images.stream().map(format -> format.extensions().getFirst()).toList();
  }

  private static <F extends @NonNull FileFormat> F writer(List<F> formats, Path file)
      throws InputException {
    return byName(formats, file)
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    "its ending names no format that can be written",
                    "use one of " + endings(formats)));
  }

  private static <F extends @NonNull FileFormat> F recognise(
      List<F> formats, Path file, String kind) throws InputException, IOException {
    return find(formats, file, head(file))
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    "it is not " + kind + " in a known format",
                    "convert it to one of " + endings(formats)));
  }

  private static byte[] head(Path file) throws InputException, IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new InputException(
          file,
          Files.isDirectory(file) ? "it is a folder" : "it is not an ordinary file",
          "name a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(FileFormat.HEAD_BYTES);
      if (head.length == 0) {
        throw new InputException(file, "the file is empty", "copy or export it again");
      }
      return head;
    }
  }

  private static <F extends @NonNull FileFormat> Optional<F> find(
      List<F> formats, Path file, byte[] head) {
    return formats.stream()
        .filter(format -> format.recognises(file, head))
        .findFirst()
        .or(() -> byName(formats, file));
  }

  private static <F extends @NonNull FileFormat> Optional<F> byName(List<F> formats, Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return formats.stream()
        .filter(format -> format.extensions().stream().anyMatch(name::endsWith))
        .findFirst();
  }

  private static String endings(List<? extends @NonNull FileFormat> formats) {
    return formats.stream()
        .flatMap(format -> format.extensions().stream())
        .collect(Collectors.joining(" "));
  }
}
