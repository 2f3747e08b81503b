package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.io.Damage;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.isophase.io.Spreadsheet;
import org.isophase.io.Units;

/** tifffile's description: the shape of an array, the slowest axis first, and perhaps its axes. */
final class Shaped {
  private static final Pattern SHAPE =
      Pattern.compile("(?:\"shape\":\\s*+\\[|^shape=\\()([\\d, ]{1,200}+)");
  private static final Pattern AXES = Pattern.compile("\"axes\":\\s*+\"([A-Za-z]++)\"");

  /** Keys of ImageJ's that people add by hand. */
  private static final Pattern EXTRA =
      Pattern.compile("\"(unit|spacing|finterval)\":\\s*+\"?+([^\",}\\[]++)");

  private Shaped() {}

  static Optional<Contents> read(Source source) throws IOException {
    String description = String.join("", source.descriptions());
    Matcher found = SHAPE.matcher(description);
    if (!found.find()
        || source.file().kinds().size() > 1
        || source.tags().number(TiffTag.PHOTOMETRIC, 1) == 3) {
      return Optional.empty();
    }
    int[] shape = Numbers.counts(Numbers.of(found.group(1).replace(',', ' ')));
    String names =
        AXES.matcher(description)
            .results()
            .map(match -> match.group(1).toUpperCase(Locale.ROOT))
            .filter(text -> text.length() == shape.length)
            .findFirst()
            .orElse("Q".repeat(shape.length));
    List<Integer> outer =
        new ArrayList<>(
            IntStream.range(0, shape.length).filter(axis -> shape[axis] > 1).boxed().toList());
    int samples = source.samples();
    boolean planar = source.tags().number(TiffTag.PLANAR, 1) == 2;
    int width = source.tags().number(TiffTag.WIDTH, 0);
    int height = source.tags().number(TiffTag.HEIGHT, 0);
    int[] inPage = planar ? new int[] {width, height, samples} : new int[] {samples, width, height};
    char[] namesInPage = "QQQ".toCharArray();
    for (int i = 0; i < inPage.length; i++) {
      if (inPage[i] > 1) {
        if (outer.isEmpty() || shape[outer.getLast()] != inPage[i]) {
          // Another program has cropped the pages, and kept the description.
          return Optional.empty();
        }
        namesInPage[i] = names.charAt(outer.removeLast());
      }
    }
    String page = new String(namesInPage);
    String plane = planar ? page.substring(0, 2) : page.substring(1);
    if (plane.matches(".*[CS].*")) {
      throw new Damage(
          "its axes are " + names + ", so its pages are no pictures",
          "save it with Y and X last, as after numpy.moveaxis(data, -1, 0)");
    }
    if (!plane.matches("[XQ][YQ]")) {
      source.warn("its axes are " + names + ", but its pages are read as planes of Y and X");
    }
    String letters =
        letters(
            outer.reversed().stream()
                .map(axis -> names.substring(axis, axis + 1))
                .collect(Collectors.joining()),
            source);
    int[] lengths = outer.reversed().stream().mapToInt(axis -> shape[axis]).toArray();
    PageOrder axes = new PageOrder(letters, lengths);
    int pages = source.pages().size();
    if (axes.count() != pages && !description.contains("\"truncated\": true")) {
      if (axes.count() == 1 || pages % axes.count() != 0) {
        // Pages were added one by one, or taken out.
        return Optional.empty();
      }
      axes =
          new PageOrder(
              letters + "P",
              IntStream.concat(Arrays.stream(lengths), IntStream.of(pages / axes.count()))
                  .toArray());
    }
    char sample = namesInPage[planar ? 2 : 0];
    Calibration scale = scale(description, source);
    return Optional.of(
        sample == 'Z' || sample == 'T'
            ? apart(source, sample, axes, scale)
            : Contents.of(source, axes, scale));
  }

  /** PageOrder without a name that we know are slices and then frames, as far as those are free. */
  private static String letters(String names, Source source) {
    String known = names.replaceAll("[SE]", "C").replaceAll("[RM]", "P").replaceAll("[^CZTP]", "?");
    String letters = known;
    for (String free : List.of("Z", "T")) {
      letters = letters.contains(free) ? letters : letters.replaceFirst("\\?", free);
    }
    letters = letters.replace('?', 'T');
    if (known.contains("?") && (names.length() > 1 || !names.matches("[QI]"))) {
      source.warn(
          "it does not say which of its axes are time, depth and channels, so they are taken to be "
              + new StringBuilder(letters).reverse()
              + "YX");
    }
    return letters;
  }

  /** tifffile stores three or four slices or frames as the samples of a colour. */
  private static Contents apart(Source source, char letter, PageOrder paged, Calibration scale)
      throws IOException {
    int samples = source.samples();
    PageOrder axes =
        new PageOrder(
            letter + paged.letters(),
            IntStream.concat(IntStream.of(samples), Arrays.stream(paged.lengths())).toArray());
    IntFunction<PlaneLocation> pages = source.planes(paged.count());
    IntFunction<PlaneLocation> stored =
        index -> {
          PlaneLocation page = pages.apply(index / samples);
          return new PlaneLocation(page.file(), page.page(), page.behind(), index % samples);
        };
    Contents whole = Contents.of(source, paged, scale);
    return new Contents(
        whole.positions(), whole.own(), true, position -> axes.stack(position, 1, stored, scale));
  }

  private static Calibration scale(String description, Source source) throws IOException {
    HeaderFields fields = new HeaderFields();
    EXTRA
        .matcher(description)
        .results()
        .forEach(match -> fields.put(match.group(1), match.group(2)));
    OptionalDouble unit = Units.millimetres(fields.word("unit"));
    Calibration scale;
    if (unit.isPresent() && source.tags().number(TiffTag.RESOLUTION_UNIT, 2) <= 2) {
      double x = Resolution.perUnit(source.tags(), TiffTag.X_RESOLUTION, 1);
      scale =
          Calibration.of(
              unit.getAsDouble() / x,
              unit.getAsDouble() / Resolution.perUnit(source.tags(), TiffTag.Y_RESOLUTION, x),
              0);
    } else {
      scale = source.resolution();
    }
    return scale
        .withDepth(Spreadsheet.number(fields.word("spacing")) * unit.orElse(0))
        .timed(Spreadsheet.number(fields.word("finterval")));
  }
}
