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
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Failures;
import org.jspecify.annotations.NonNull;

/** The installed formats. A file goes to the one that knows its content, or else its name. */
public final class Formats {
  /** Results go into this format where their own cannot hold them. */
  private static final String FALLBACK = ".nii.gz";

  private final List<ImageFormat> images;
  private final List<TransformFormat> transforms;

  /** Of two formats that claim a file, the first gets it. */
  public Formats(List<ImageFormat> images, List<TransformFormat> transforms) {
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

  /** Reads a transform. */
  public Transform readTransform(Path file, FormatContext context) throws InputException {
    try {
      return recognise(transforms, file, "a transform").read(file, context);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Whether the file's content or name is that of a transform. */
  public boolean isTransform(Path file) throws InputException {
    try {
      return find(transforms, file, head(file)).isPresent();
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
