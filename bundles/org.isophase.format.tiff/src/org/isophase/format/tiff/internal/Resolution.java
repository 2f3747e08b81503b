package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The pixel size of a page that has no dialect of its own for it. */
final class Resolution {
  private static final double INCH = 25.4;

  /** The millimetres in each code of unit; the last two are tifffile's. */
  private static final Map<Integer, Double> UNITS = Map.of(2, INCH, 3, 10.0, 4, 1.0, 5, 1e-3);

  /** Dots per inch that programs write when they know none. */
  private static final int[] SCREENS = {72, 96};

  /** Whole dots per inch up to here describe a screen or a print, not a specimen. */
  private static final int FINEST_PRINT = 1200;

  private static final int[] PRINTS = {
    75, 100, 120, 144, 150, 180, 200, 240, 300, 350, 360, 400, 600, 1200
  };

  private Resolution() {}

  static Calibration of(TiffFile.Directory tags, Consumer<String> warnings) throws IOException {
    Optional<Calibration> stated = Instruments.scale(tags, warnings);
    if (stated.isPresent()) {
      return stated.get();
    }
    double x = perUnit(tags, TiffTag.X_RESOLUTION, 1);
    double y = perUnit(tags, TiffTag.Y_RESOLUTION, x);
    double unit = unit(tags).orElse(INCH);
    double dots = x == y ? x * INCH / unit : Double.NaN;
    if (x == 1 && y == 1 && unit > 1 || isAmong(dots, SCREENS)) {
      if (Instruments.mentionsSize(tags)) {
        warnings.accept(
            "it seems to state a pixel size in a form that is not known, so it is read in pixels");
      }
      return Calibration.PIXELS;
    }
    if (unit(tags).isEmpty()) {
      warnings.accept(
          String.format(
              Locale.ROOT,
              "its resolution of %.4g by %.4g has no unit, so it is read in pixels",
              x,
              y));
      return Calibration.PIXELS;
    }
    if (isPrint(dots, unit)) {
      warnings.accept(
          "its "
              + Math.round(dots)
              + " dots per inch are taken for a setting for a screen or for printing, so it is read"
              + " in pixels");
      return Calibration.PIXELS;
    }
    return Calibration.of(unit / x, unit / y, 0);
  }

  /** The millimetres in the unit of the tags. */
  static Optional<Double> unit(TiffFile.Directory tags) throws IOException {
    return Optional.ofNullable(UNITS.get(tags.number(TiffTag.RESOLUTION_UNIT, 2)));
  }

  static double perUnit(TiffFile.Directory tags, TiffTag tag, double otherwise) throws IOException {
    return Arrays.stream(tags.numbers(tag))
        .filter(value -> value > 0 && Double.isFinite(value))
        .findFirst()
        .orElse(otherwise);
  }

  /**
   * ITK writes spacings per inch too, which give whole dots only by chance, or for a tenth of a
   * millimetre and the like. The usual figures of printers are known even after a detour through
   * other units.
   */
  private static boolean isPrint(double dots, double unit) {
    long whole = Math.round(dots);
    return whole >= 50
            && whole <= FINEST_PRINT
            && whole % 127 != 0
            && unit == INCH
            && Math.abs(dots - whole) < 1e-4
        || isAmong(dots, PRINTS);
  }

  /** A detour through whole pixels per metre leaves a slight error. */
  private static boolean isAmong(double dots, int[] usual) {
    return Arrays.stream(usual).anyMatch(value -> Math.abs(dots - value) < 0.04);
  }
}
