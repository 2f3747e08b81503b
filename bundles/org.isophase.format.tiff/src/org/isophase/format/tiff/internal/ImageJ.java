package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.isophase.io.Damage;
import org.isophase.io.HeaderFields;
import org.isophase.io.Units;

/** ImageJ's description, which Micro-Manager, Bio-Formats and tifffile write too. */
final class ImageJ {
  /** More pixels than this in a micrometre are beyond light: they are meant per centimetre. */
  private static final double MOST_PER_MICROMETRE = 100;

  private ImageJ() {}

  static Optional<Contents> read(Source source) throws IOException {
    Optional<String> description = source.description(text -> text.startsWith("ImageJ="));
    if (description.isEmpty()) {
      return Optional.empty();
    }
    HeaderFields fields = new HeaderFields();
    description.get().lines().forEach(line -> fields.putLine(line, '='));
    if (!fields.word("cf").matches("0?")) {
      source.warn("its curve of calibration is no straight line, so the stored values are read");
    }
    Calibration scale =
        scale(source, fields)
            .timed(fields.number("finterval", 1) * Units.seconds(fields.word("tunit")))
            .with(fields);
    PageOrder axes = axes(source, fields);
    return Optional.of(
        Contents.of(source, axes, scale.withLooks(ImageJChannels.read(source, axes))));
  }

  private static PageOrder axes(Source source, HeaderFields fields) throws IOException {
    int pages = source.pages().size();
    int frames = fields.count("frames");
    int channels = fields.count("channels");
    double claimed = (double) channels * frames * fields.count("slices");
    // Bio-Formats counts the samples of a colour as channels.
    boolean colours =
        channels > 1 && channels == source.samples() && claimed == (double) pages * channels;
    channels = colours ? 1 : channels;
    int images = colours || fields.find("images").isEmpty() ? pages : fields.count("images");
    int slices =
        fields.find("slices").isPresent()
            ? fields.count("slices")
            : Math.max(1, images / channels / frames);
    if ((double) channels * slices * frames != images) {
      if (claimed > 1) {
        source.warn(
            "its channels, slices and frames do not make up its pages, so, as in ImageJ, all are"
                + " taken for slices");
      }
      return new PageOrder("Z", images);
    }
    String order =
        fields
            .find("order")
            .orElse("czt")
            .toUpperCase(Locale.ROOT)
            .replaceAll("^XY|\\(DEFAULT\\)$", "");
    Damage.unless(
        order.matches("CZT|CTZ|ZCT|ZTC|TCZ|TZC"), "its order of dimensions is no known one");
    int[] lengths = {channels, slices, frames};
    return new PageOrder(
        order, order.chars().map(letter -> lengths["CZT".indexOf(letter)]).toArray());
  }

  private static Calibration scale(Source source, HeaderFields fields) throws IOException {
    String name = fields.word("unit");
    if (name.isEmpty()) {
      return source.resolution();
    }
    OptionalDouble known = Units.millimetres(name);
    if (known.isEmpty()) {
      if (!name.startsWith("pixel")) {
        source.warn("its unit is no known length, so it is read in pixels");
      }
      return Calibration.PIXELS;
    }
    double unit = known.getAsDouble();
    double x = Resolution.perUnit(source.tags(), TiffTag.X_RESOLUTION, 1);
    double y = Resolution.perUnit(source.tags(), TiffTag.Y_RESOLUTION, x);
    double across = unit;
    // Micro-Manager's way, for which ImageJ makes an exception too. It writes 1 if it knows no
    // size.
    if (unit == 1e-3
        && source.tags().number(TiffTag.RESOLUTION_UNIT, 2) == 3
        && (name.equals("um") && x != 1 || x > MOST_PER_MICROMETRE)) {
      across = 10;
      if (!name.equals("um")) {
        source.warn(
            "its tags say centimetres and its description micrometres; the tags are followed");
      }
    }
    double depth = fields.number("spacing", 1);
    return Calibration.of(
        across / x,
        Units.millimetres(fields.word("yunit")).orElse(across) / y,
        depth * Units.millimetres(fields.word("zunit")).orElse(unit));
  }
}
