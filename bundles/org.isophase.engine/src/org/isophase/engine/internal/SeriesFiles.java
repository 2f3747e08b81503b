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
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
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
        : frames(context);
  }

  /** A series with a file for each frame. A frame keeps its own place in space. */
  private FrameSource frames(FormatContext context) throws InputException {
    Image first = formats.readImage(files.getFirst(), context).image();
    // Scaled files each have a scaling of their own.
    PixelType type = first.isScaled() ? PixelType.FLOAT32 : first.type();
    Image layout = first.layout(first.grid(), files.size(), type).withScaling(1, 0);
    return FrameSource.of(
        layout, i -> Damage.guard(files.get(i), () -> frame(files.get(i), layout, context)));
  }

  private Image frame(Path file, Image layout, FormatContext context) throws InputException {
    Image frame = formats.readImage(file, context).image();
    if (frame.frames() > 1) {
      throw new InputException(
          file,
          "it is a series of its own",
          "name that file, or keep only single frames in the folder");
    }
    boolean asItIs = frame.type() == layout.type() && !frame.isScaled();
    if (!frame.grid().shape().equals(layout.grid().shape())
        || frame.channelCount() != layout.channelCount()
        || !asItIs && layout.type().isInteger()) {
      throw new InputException(
          file,
          "it differs from " + files.getFirst().getFileName() + " in size, channels or type",
          "keep only the frames of one series in the folder");
    }
    return layout.withPlanes(
        frame.grid(),
        1,
        frame.planes().stream()
            .map(
                plane ->
                    asItIs
                        ? plane
                        : plane.rescaled(frame.slope(), frame.intercept(), layout.type()))
            .toList());
  }

  private static String padded(Path file) {
    return DIGITS
        .matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT))
        .replaceAll(
            number -> "0".repeat(Math.max(0, 24 - number.group().length())) + number.group());
  }
}
