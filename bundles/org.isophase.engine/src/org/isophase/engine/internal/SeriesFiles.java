package org.isophase.engine.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.engine.Meanings;
import org.isophase.engine.Series;
import org.isophase.io.UnreadFormat;

/**
 * Where a series lies: in one file or DICOM folder, or a frame in each file.
 *
 * @param parts every file that is read
 */
record SeriesFiles(Formats formats, List<Path> files, ImageFormat format, List<Path> parts)
    implements Series {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** The images of a folder are in the order of their names, with numbers counted as numbers. */
  static SeriesFiles of(Path series, InstalledFormats formats) throws InputException {
    if (!Files.isDirectory(series) || formats.folderFormat(series).isPresent()) {
      return new SeriesFiles(
          formats,
          List.of(series),
          formats.imageReader(series),
          formats.imageReader(series).parts(series));
    }
    List<Path> files = new ArrayList<>();
    Set<Path> taken = new LinkedHashSet<>();
    try (Stream<Path> all = Files.list(series)) {
      for (Path file :
          all.sorted(
                  Comparator.comparing(SeriesFiles::padded)
                      .thenComparing(Comparator.naturalOrder()))
              .toList()) {
        if (!String.valueOf(file.getFileName()).startsWith(".")
            && !taken.contains(file)
            && formats.isImage(file)) {
          files.add(file);
          taken.addAll(formats.imageReader(file).parts(file));
        }
      }
    } catch (IOException e) {
      throw InputException.reading(series, e);
    }
    if (files.isEmpty()) {
      UnreadFormat.refuseAnyIn(series);
      throw new InputException(
          series, "it holds no image", "give a series, as one file or as a folder of frames");
    }
    return new SeriesFiles(
        formats, files, formats.imageReader(files.getFirst()), List.copyOf(taken));
  }

  @Override
  public FrameSource open(FormatContext context) throws InputException, IOException {
    InstalledFormats.checkPosition(format, files.getFirst(), context);
    return files.size() == 1
        ? Meanings.completed(format.open(files.getFirst(), context), files.getFirst(), context)
        : new FrameFiles(files, formats, context);
  }

  private static String padded(Path file) {
    return DIGITS
        .matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT))
        .replaceAll(
            number -> "0".repeat(Math.max(0, 24 - number.group().length())) + number.group());
  }
}
