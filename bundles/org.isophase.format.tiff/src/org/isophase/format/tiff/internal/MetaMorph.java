package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.isophase.io.Units;

/** MetaMorph's stacks (STK), and the later MetaSeries pages with their list of properties. */
final class MetaMorph {
  /**
   * For each plane: a distance as a fraction, then the day and millisecond of making and of change.
   */
  private static final int PLANE_BYTES = 24;

  private static final int CALIBRATED = 3;
  private static final int WIDTH = 4;
  private static final int HEIGHT = 5;
  private static final int UNIT = 6;
  private static final int LONGEST_UNIT = 64;
  private static final Pattern PROPERTY =
      Pattern.compile("prop id=\"([^\"]++)\" type=\"\\w++\" value=\"([^\"]*+)\"");

  private MetaMorph() {}

  static Optional<Contents> read(Source source) throws IOException {
    Optional<String> series = source.description(text -> text.startsWith("<MetaData>"));
    if (series.isPresent()) {
      return Optional.of(series(source, series.get()));
    }
    return source.tags().has(TiffTag.METAMORPH_PLANES)
        ? Optional.of(stack(source))
        : Optional.empty();
  }

  private static Contents stack(Source source) throws IOException {
    int count = Numbers.counts(source.tags().count(TiffTag.METAMORPH_PLANES))[0];
    ByteBuffer planes = source.tags().record(TiffTag.METAMORPH_PLANES, (long) count * PLANE_BYTES);
    double distance = fraction(planes);
    int last = (count - 1) * PLANE_BYTES;
    double seconds =
        ((planes.getInt(last + 8) - planes.getInt(8)) * 86_400.0
                + (planes.getInt(last + 12) - planes.getInt(12)) / 1e3)
            / (count - 1);
    // A stack with no step in depth whose clock runs is a film.
    boolean film = !(Math.abs(distance) > 0) && seconds > 0;
    Map<Integer, Integer> settings = new HashMap<>();
    ByteBuffer pairs =
        source
            .tags()
            .record(
                TiffTag.METAMORPH_SETTINGS, 8 * source.tags().count(TiffTag.METAMORPH_SETTINGS));
    while (pairs.hasRemaining()) {
      settings.put(pairs.getInt(), pairs.getInt());
    }
    Calibration scale = Calibration.PIXELS;
    if (settings.getOrDefault(CALIBRATED, 0) != 0
        && settings.keySet().containsAll(List.of(WIDTH, HEIGHT, UNIT))) {
      TiffFile file = source.file();
      long at = Integer.toUnsignedLong(settings.getOrDefault(UNIT, 0));
      ByteBuffer name = file.read(at + 4, Math.clamp(file.read(at, 4).getInt(), 0, LONGEST_UNIT));
      double unit =
          Units.millimetres(StandardCharsets.ISO_8859_1.decode(name).toString().replace("\0", ""))
              .orElse(0);
      scale =
          Calibration.of(
              unit
                  * fraction(file.read(Integer.toUnsignedLong(settings.getOrDefault(WIDTH, 0)), 8)),
              unit
                  * fraction(
                      file.read(Integer.toUnsignedLong(settings.getOrDefault(HEIGHT, 0)), 8)),
              0);
    }
    // The focus drive counts micrometres, whatever the pixels' unit.
    return Contents.of(
        source,
        new PageOrder(film ? "T" : "Z", Math.max(count, source.pages().size())),
        scale.withDepth(1e-3 * distance).timed(film ? seconds : 1));
  }

  private static Contents series(Source source, String description) throws IOException {
    HeaderFields first = properties(description);
    int count = source.pages().size();
    HeaderFields last =
        properties(String.join("", source.file().page(source.pages().getLast()).descriptions()));
    double unit =
        first.word("spatial-calibration-state").equals("on")
            ? Units.millimetres(first.word("spatial-calibration-units")).orElse(0)
            : 0;
    Calibration scale =
        Calibration.of(
            unit * first.number("spatial-calibration-x", 0),
            unit * first.number("spatial-calibration-y", 0),
            1e-3
                * (last.number("z-position", Double.NaN) - first.number("z-position", Double.NaN))
                / (count - 1));
    double[] stage =
        Stream.of("stage-position-x", "stage-position-y", "z-position")
            .mapToDouble(name -> 1e-3 * first.number(name, Double.NaN))
            .toArray();
    return Contents.of(source, new PageOrder("Z", count), scale).staged(_ -> stage);
  }

  private static HeaderFields properties(String description) {
    HeaderFields fields = new HeaderFields();
    PROPERTY
        .matcher(description)
        .results()
        .forEach(match -> fields.put(match.group(1), match.group(2)));
    return fields;
  }

  private static double fraction(ByteBuffer bytes) {
    return bytes.getInt(0) / (double) bytes.getInt(4);
  }
}
