package org.isophase.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;

/** The files that hold the voxels of a text header. */
public final class DataFiles {
  private static final Pattern NUMBERED =
      Pattern.compile("([^%]*)%(0?\\d?)d([^%]*?) (-?\\d{1,6}) (-?\\d{1,6}) (-?\\d{1,6})(?: \\d)?");

  private DataFiles() {}

  /**
   * What a header's field names: one file, a numbered range such as {@code slice%03d.raw 1 40 1},
   * or {@code LIST} with a name on each further line.
   */
  public static List<Path> named(String field, HeaderLines rest, Path header) {
    List<String> names = new ArrayList<>();
    Damage.unless(field.length() < 4096, "the name of its data file is too long");
    Matcher range = NUMBERED.matcher(field);
    if (field.matches("(?i)LIST( +\\dD?)?")) {
      Stream.generate(rest::next)
          .takeWhile(Optional::isPresent)
          .map(Optional::get)
          .filter(line -> !line.isEmpty())
          .limit(1_000_000)
          .forEach(names::add);
    } else if (range.matches()) {
      int step = Integer.parseInt(range.group(6));
      Damage.unless(step != 0, "its data files are numbered in steps of 0");
      for (int i = Integer.parseInt(range.group(4));
          (Integer.parseInt(range.group(5)) - i) * (long) step >= 0;
          i += step) {
        names.add(
            range.group(1)
                + String.format(Locale.ROOT, "%" + range.group(2) + "d", i)
                + range.group(3));
        existing(names.getLast(), header);
      }
    } else {
      names.add(field);
    }
    Damage.unless(!names.isEmpty(), "it names no data file");
    return names.stream().map(name -> existing(name, header)).toList();
  }

  /** The file beside a header that has another ending. */
  public static Path beside(Path header, String ending) {
    String name = String.valueOf(header.getFileName());
    return header.resolveSibling(name.substring(0, name.lastIndexOf('.')) + ending);
  }

  /** Whether a name has an ending, in any letter case. */
  public static boolean endsWith(Path file, String ending) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(ending);
  }

  /**
   * A header and its data files. One that cannot be read, or is yet to be written, has the usual
   * one if any.
   */
  public static List<Path> parts(
      Path header, InputException.Reading<List<Path>> data, Optional<Path> usual) {
    List<Path> files;
    try {
      files = Damage.guard(header, data);
    } catch (InputException | IOException _) {
      files = usual.stream().toList();
    }
    // The header comes last, as the mark of a finished output.
    return Stream.concat(files.stream(), Stream.of(header)).distinct().toList();
  }

  private static Path existing(String name, Path header) {
    Path file = header.resolveSibling(name.replace('\\', '/'));
    if (!Files.isRegularFile(file)) {
      throw new Damage(
          "its data file '" + name + "' is missing", "keep the header and its data together");
    }
    return file;
  }

  /** A file's bytes from a position on, as they are. */
  public static InputStream from(Path file, long position) throws IOException {
    return new BufferedInputStream(
        Channels.newInputStream(Files.newByteChannel(file).position(position)), 1 << 16);
  }

  /** Whether a folder is a Zarr group or array, whose files are not images of their own. */
  public static boolean isZarrStore(Path folder) {
    return endsWith(folder, ".zarr")
        || Stream.of("zarr.json", ".zgroup", ".zattrs", ".zarray")
            .anyMatch(name -> Files.isRegularFile(folder.resolve(name)));
  }
}
