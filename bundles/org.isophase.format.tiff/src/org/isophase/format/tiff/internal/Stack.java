package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.io.Damage;
import org.isophase.io.Fields;
import org.isophase.io.Numbers;
import org.isophase.io.RawFrames;
import org.isophase.io.Units;
import org.isophase.tensor.Shape;

/**
 * What the pages of a file mean.
 *
 * @param pages the page of each plane; channels vary fastest, then slices, then frames
 * @param spacings in millimetres; empty for an image without a unit
 * @param extras ImageJ's fields and our own
 */
record Stack(
    int channels,
    int slices,
    int frames,
    int[] pages,
    Optional<double[]> spacings,
    double frameSeconds,
    Fields extras) {
  /**
   * Our field for a geometry that spacings alone do not give: the rows of the matrix, then the
   * origin.
   */
  static final String PLACEMENT = "isophase_index_to_lps";

  /** Our field for the meaning of the channels. */
  static final String CHANNEL_KIND = "isophase_channels";

  /** The number of planes, within the limit. */
  static int planes(int channels, int slices, int frames) {
    RawFrames.checkCount((double) channels * slices * frames, "pages");
    return channels * slices * frames;
  }

  /**
   * By ImageJ's description if there is one. Otherwise the pages are slices, as ImageJ takes them.
   */
  static Stack of(String description, Page first, int pageCount) throws IOException {
    Fields fields = new Fields();
    boolean imageJ = description.startsWith("ImageJ=");
    if (imageJ) {
      description.lines().forEach(line -> fields.putLine(line, '='));
    }
    int images = fields.find("images").isPresent() ? fields.count("images") : pageCount;
    int channels = fields.count("channels");
    int frames = fields.count("frames");
    int slices = Math.max(1, images / channels / frames);
    Damage.unless(
        planes(channels, slices, frames) == images,
        "its channels, slices and frames do not make up its pages");
    double x = resolution(first, Tag.X_RESOLUTION);
    double y = resolution(first, Tag.Y_RESOLUTION);
    // Dots per inch describe a print, not a specimen; microscopes write centimetres.
    OptionalDouble unit =
        imageJ
            ? Units.millimetres(fields.word("unit"))
            : first.tags().number(Tag.RESOLUTION_UNIT, 2) == 3 && x != 1
                ? OptionalDouble.of(10)
                : OptionalDouble.empty();
    Optional<double[]> spacings = Optional.empty();
    if (unit.isPresent()) {
      double mm = unit.getAsDouble();
      double z =
          imageJ
              ? Math.abs(fields.number("spacing", 1))
                  * Units.millimetres(fields.word("zunit")).orElse(mm)
              : mm / x;
      spacings =
          Optional.of(
              new double[] {
                mm / x, Units.millimetres(fields.word("yunit")).orElse(mm) / y, z > 0 ? z : mm
              });
    }
    return new Stack(
        channels,
        slices,
        frames,
        IntStream.range(0, images).toArray(),
        spacings,
        fields.number("finterval", 1) * Units.seconds(fields.word("tunit")),
        fields);
  }

  /** A stack of one frame as a series of pictures. */
  Stack slicesAsFrames() {
    return new Stack(channels, 1, slices, pages, spacings, frameSeconds, extras);
  }

  Grid grid(int width, int height) {
    Optional<double[]> stated = extras.find(PLACEMENT).map(Numbers::of);
    int n =
        stated
            .map(numbers -> numbers.length == 6 && slices == 1 ? 2 : 3)
            .orElse(slices > 1 ? 3 : 2);
    AffineTransform placement =
        stated
            .map(
                numbers ->
                    AffineTransform.of(
                        Arrays.copyOf(numbers, n * n),
                        Arrays.copyOfRange(numbers, n * n, n * n + n)))
            .orElseGet(
                () ->
                    AffineTransform.scaling(spacings.orElse(new double[] {1, 1, 1}))
                        .withDimension(n));
    return new Grid(Shape.of(Arrays.copyOf(new int[] {width, height, slices}, n)), placement);
  }

  private static double resolution(Page page, Tag tag) throws IOException {
    return Arrays.stream(page.tags().numbers(tag))
        .filter(value -> value > 0 && Double.isFinite(value))
        .findFirst()
        .orElse(1);
  }
}
