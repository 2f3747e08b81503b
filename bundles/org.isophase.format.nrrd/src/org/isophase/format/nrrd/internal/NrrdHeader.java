package org.isophase.format.nrrd.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.HeaderFields;
import org.isophase.io.HeaderLines;

/**
 * The text of an NRRD file.
 *
 * @param pairs the keys and values of other programs
 * @param start where the voxels, or what is to be skipped before them, begin in each data file
 */
record NrrdHeader(HeaderFields fields, Map<String, String> pairs, List<Path> data, int start) {
  /** The spellings of each pixel type, in their order. */
  private static final List<String> TYPES =
      List.of(
          "uint8(_t)?|uchar|unsigned char",
          "int8(_t)?|signed char",
          "uint16(_t)?|ushort|unsigned short( int)?",
          "int16(_t)?|(signed )?short( int)?",
          "uint32(_t)?|uint|unsigned int",
          "int32(_t)?|(signed )?int",
          "uint64(_t)?|ulonglong|unsigned long long( int)?",
          "int64(_t)?|longlong|(signed )?long long( int)?",
          "float",
          "double");

  static NrrdHeader read(Path file) throws IOException {
    HeaderLines lines = new HeaderLines(file);
    String first = "";
    while (first.isEmpty()) {
      first = lines.next().orElse("?");
    }
    Damage.unless(
        first.toUpperCase(Locale.ROOT).startsWith("NRRD"),
        "it is not an NRRD file, whatever its name says");
    HeaderFields fields = new HeaderFields();
    Map<String, String> pairs = new HashMap<>();
    int start = -1;
    for (Optional<String> next = lines.next(); next.isPresent(); next = lines.next()) {
      String line = next.get();
      // A blank line ends the header, unless it is a stray one and no voxels can follow yet.
      if (line.isEmpty()
          && fields.find("encoding").isPresent()
          && !DataFiles.endsWith(file, ".nhdr")) {
        start = lines.position();
        break;
      }
      if (!line.startsWith("#") && line.contains(":=")) {
        String[] pair = line.split(":=", 2);
        pairs.put(pair[0].strip(), pair[1].strip());
      } else if (!line.startsWith("#")
          && fields.putLine(line, ':')
          && fields.word("data file").matches("list( +\\d)?")) {
        break;
      }
      start = line.isEmpty() && start < 0 ? lines.position() : start;
    }
    Optional<String> detached = fields.find("data file");
    Damage.unless(
        detached.isPresent() || start >= 0, "the file is cut off: no voxels follow its header");
    return detached.isPresent()
        ? new NrrdHeader(fields, pairs, DataFiles.named(detached.get(), lines, file), 0)
        : new NrrdHeader(fields, pairs, List.of(file), start);
  }

  PixelType type() {
    String name = fields.text("type").toLowerCase(Locale.ROOT);
    return Stream.of(PixelType.values())
        .filter(type -> name.matches(TYPES.get(type.ordinal())))
        .findFirst()
        .orElseThrow(
            () ->
                new Damage(
                    "the type '" + name + "' is not supported",
                    "convert it to an integer or a floating-point type"));
  }

  boolean isBigEndian() {
    Damage.unless(
        type().bytes() == 1 || isText() || fields.word("endian").matches("big|little"),
        "the header does not say whether it is big- or little-endian");
    return !isText() && fields.word("endian").equals("big");
  }

  boolean isText() {
    return fields.word("encoding").matches("ascii|te?xt");
  }

  /** A field's value for each axis: a word, a quoted text or a vector. Missing ones are empty. */
  List<String> perAxis(String name, int axes) {
    return Stream.concat(
            Pattern.compile("\\([^()]*+\\)|\"[^\"]*+\"|\\S++")
                .matcher(fields.word(name))
                .results()
                .map(match -> match.group().replace("\"", "")),
            Stream.generate(() -> ""))
        .limit(axes)
        .toList();
  }
}
