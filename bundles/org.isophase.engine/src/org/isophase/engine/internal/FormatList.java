package org.isophase.engine.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.InputException;
import org.isophase.io.UnreadFormat;

/**
 * The installed formats of one kind. Of two that claim a file, the first gets it.
 *
 * @param kind what they hold, such as "an image"
 * @param <F> their type
 */
record FormatList<F extends FileFormat>(List<F> formats, String kind) {
  /** A file's first bytes. */
  public static byte[] head(Path file) throws InputException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      UnreadFormat.refuseAnyIn(file);
      throw new InputException(
          file,
          Files.isDirectory(file)
              ? "it is a folder, and holds no DICOM series or result"
              : "it is not an ordinary file",
          "name a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(FileFormat.HEAD_BYTES);
      if (head.length == 0) {
        throw new InputException(file, "the file is empty", "copy or export it again");
      }
      return head;
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** The format that knows a file's content. */
  public Optional<F> byContent(Path file, byte[] head) {
    return formats.stream()
        .filter((FileFormat format) -> format.recognises(file, head))
        .findFirst();
  }

  /** The format with the longest ending that a name has. */
  public Optional<F> byName(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    ToIntFunction<FileFormat> match =
        format ->
            format.extensions().stream()
                .filter(name::endsWith)
                .mapToInt(String::length)
                .max()
                .orElse(0);
    return formats.stream()
        .filter(format -> match.applyAsInt(format) > 0)
        .max(Comparator.comparingInt(match));
  }

  /** The format with an id if one is given, or else by the name. */
  public Optional<F> chosen(Path file, Optional<String> id) {
    return id.isEmpty()
        ? byName(file)
        : formats.stream()
            .filter((FileFormat format) -> format.ids().contains(id.get().toLowerCase(Locale.ROOT)))
            .findFirst();
  }

  /** The format of a file, by its content or else its name. */
  public F reader(Path file) throws InputException {
    return reader(file, head(file));
  }

  /** The same for a file whose first bytes have been read. */
  F reader(Path file, byte[] head) throws InputException {
    return byContent(file, head)
        .or(() -> byName(file))
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    "it is not " + kind + " in a known format",
                    "convert it to one of " + listed(FileFormat::extensions)));
  }

  /** As {@link #chosen}, with a refusal if there is none. */
  public F required(Path file, Optional<String> id) throws InputException {
    return chosen(file, id)
        .orElseThrow(
            () ->
                id.isPresent()
                    ? new InputException(
                        "format '" + id.get() + "'",
                        "there is none such for " + kind,
                        "use one of " + listed(FileFormat::ids))
                    : new InputException(
                        file,
                        "its ending names no format that can be written",
                        "use one of " + listed(FileFormat::extensions)));
  }

  private String listed(Function<FileFormat, List<String>> names) {
    return formats.stream()
        .flatMap(format -> names.apply(format).stream())
        .distinct()
        .collect(Collectors.joining(" "));
  }
}
