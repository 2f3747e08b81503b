package org.isophase.format.metaimage.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.isophase.image.Channels;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.HeaderFields;
import org.isophase.io.HeaderLines;
import org.isophase.io.Numbers;
import org.isophase.io.Rasters;

/**
 * The text of a MetaImage.
 *
 * @param start where the voxels begin in each data file
 */
record MetaHeader(HeaderFields fields, List<Path> data, int start) {
  /** The names of the pixel types, in their order. */
  static final List<String> TYPES =
      List.of(
          "MET_UCHAR",
          "MET_CHAR",
          "MET_USHORT",
          "MET_SHORT",
          "MET_UINT",
          "MET_INT",
          "MET_ULONG_LONG",
          "MET_LONG_LONG",
          "MET_FLOAT",
          "MET_DOUBLE");

  /** MetaImage has no field for the meaning of channels, so we add this one. */
  static final String CHANNEL_KIND = "ChannelKind";

  static MetaHeader read(Path file) throws IOException {
    HeaderLines lines = new HeaderLines(file);
    HeaderFields fields = new HeaderFields();
    while (fields.find("ElementDataFile").isEmpty()) {
      String line =
          lines
              .next()
              .orElseThrow(
                  () -> new Damage("it is no MetaImage, or its header lacks ElementDataFile"));
      // MetaIO takes a colon for an equals sign.
      fields.putLine(line.replaceFirst("[:=]", "="), '=');
    }
    return fields.word("ElementDataFile").equals("local")
        ? new MetaHeader(fields, List.of(file), lines.position())
        : new MetaHeader(fields, DataFiles.named(fields.text("ElementDataFile"), lines, file), 0);
  }

  /** The first numbers of the first of some synonyms that is there. MetaIO ignores any more. */
  double[] numbers(double[] otherwise, String... names) {
    return fields
        .find(names)
        .map(Numbers::of)
        .filter(numbers -> numbers.length > otherwise.length)
        .map(numbers -> Arrays.copyOf(numbers, otherwise.length))
        .orElseGet(() -> fields.numbers(otherwise, names));
  }

  boolean flag(String... names) {
    return fields.word(names).matches("[t1].*");
  }

  PixelType type() {
    // MetaImage's long has 32 bits.
    String name =
        fields
            .text("ElementType")
            .toUpperCase(Locale.ROOT)
            .replace("_ARRAY", "")
            .replaceFirst("^(MET_U?)LONG$", "$1INT");
    if (!TYPES.contains(name)) {
      throw new Damage(
          "the element type " + name + " is not supported",
          "convert it to an integer or a floating-point type");
    }
    return PixelType.values()[TYPES.indexOf(name)];
  }

  /**
   * As in ITK, real vectors as long as the image has axes are offsets, and three or four bytes are
   * a colour.
   */
  Channels channels(int count, int dimension) {
    Channels guess =
        count == 1
            ? Channels.GREY
            : count == dimension && count < 4 && !type().isInteger()
                ? Channels.DISPLACEMENT
                : type() == PixelType.UINT8 && (count == 3 || count == 4)
                    ? Rasters.BY_BANDS.get(count - 1)
                    : Channels.MULTIPLE;
    return fields.channels(CHANNEL_KIND, guess);
  }
}
