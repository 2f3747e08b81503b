package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.io.Spreadsheet;
import org.isophase.io.Units;

/** The pixel sizes that electron microscopes and slide scanners keep in fields of their own. */
final class Instruments {
  private static final String NUMBER = "(\\d[\\d.]*+(?:[eE][-+]?\\d++)?)";
  private static final double METRE = 1e3;
  private static final double MICROMETRE = 1e-3;

  /** Zeiss states the size of a pixel of its display, which is this wide. */
  private static final int ZEISS_DISPLAY = 1024;

  /** The place of the pixel's width and height, in nanometres, in version 2 of TVIPS's header. */
  private static final int TVIPS_SIZES = 2968;

  private static final Pattern ZEISS_STATED =
      Pattern.compile("Image Pixel Size = *+" + NUMBER + " *+(\\S++)");

  /** A size other than 0 and 1 under one of the names that makers give it. */
  private static final Pattern MENTION =
      Pattern.compile(
          "(?i)((pixel|voxel)[ _-]?(size|width|spacing)|(microns?|um|nm)[ _]?per[ _]?pixel|pixels["
              + " _]?per[ _]?(met|micr|centi))\\w{0,8}+\\W{1,6}+(?![01](\\.0*+)?+(?![\\deE]))\\d");

  private Instruments() {}

  /** Empty if the page has no such field; pixels if what it has is no length. */
  static Optional<Calibration> scale(TiffFile.Directory tags, Consumer<String> warnings)
      throws IOException {
    String description = String.join("", tags.descriptions());
    if (tags.has(TiffTag.GATAN_UNIT_X) && tags.has(TiffTag.GATAN_SCALE_X)) {
      return Optional.of(gatan(tags, warnings));
    }
    if (description.contains("<TemReporter") && description.contains("<ModeString>DIFF")
        || tags.text(TiffTag.SOFTWARE).startsWith("HPD-TA")) {
      warnings.accept("its axes are not lengths, so it is read in pixels");
      return Optional.of(Calibration.PIXELS);
    }
    String fei = tags.text(TiffTag.FEI) + tags.text(TiffTag.FEI_SFEG);
    String tescan = tags.text(TiffTag.TESCAN);
    return Stream.of(
            square(MICROMETRE * number(description, "\\|MPP = ")),
            square(MICROMETRE * number(tags.text(TiffTag.XMP), "<iScan [^>]*ScanRes=\"")),
            philips(description),
            square(METRE / number(description, "<PixelsPerMeter>")),
            Calibration.of(
                METRE * number(fei, "PixelWidth="), METRE * number(fei, "PixelHeight="), 0),
            square(METRE * number(fei, "HFW=") / number(fei, "ResolutionX=")),
            Calibration.of(
                METRE * number(tescan, "PixelSizeX="), METRE * number(tescan, "PixelSizeY="), 0),
            zeiss(tags),
            olympus(tags),
            tvips(tags))
        .filter(Calibration::isPhysical)
        .findFirst();
  }

  /** Whether a page seems to state a size in a way that is not known here. */
  static boolean mentionsSize(TiffFile.Directory tags) throws IOException {
    return tags.has(TiffTag.GEO_PIXEL_SCALE) || MENTION.matcher(tags.allText()).find();
  }

  private static Calibration gatan(TiffFile.Directory tags, Consumer<String> warnings)
      throws IOException {
    double x = length(tags, TiffTag.GATAN_SCALE_X, TiffTag.GATAN_UNIT_X);
    double y = length(tags, TiffTag.GATAN_SCALE_Y, TiffTag.GATAN_UNIT_Y);
    if (Resolution.perUnit(tags, TiffTag.GATAN_GAIN, 1) != 1) {
      warnings.accept(
          "its calibration of intensities is not applied, so the stored values are read");
    }
    if (x > 0 && y > 0) {
      return Calibration.of(x, y, length(tags, TiffTag.GATAN_SCALE_Z, TiffTag.GATAN_UNIT_Z));
    }
    if (!tags.text(TiffTag.GATAN_UNIT_X).isBlank()) {
      warnings.accept("its axes are not lengths, so it is read in pixels");
    }
    return Calibration.PIXELS;
  }

  private static double length(TiffFile.Directory tags, TiffTag scale, TiffTag unit)
      throws IOException {
    return Resolution.perUnit(tags, scale, 0) * Units.millimetres(tags.text(unit)).orElse(0);
  }

  /** The fourth of the unnamed numbers at the start has more digits than the stated size. */
  private static Calibration zeiss(TiffFile.Directory tags) throws IOException {
    String text = tags.text(TiffTag.ZEISS_SEM);
    double[] leading =
        text.lines()
            .map(String::strip)
            .mapToDouble(Spreadsheet::number)
            .takeWhile(Double::isFinite)
            .toArray();
    double exact =
        leading.length > 3 ? METRE * leading[3] * ZEISS_DISPLAY / tags.number(TiffTag.WIDTH, 1) : 0;
    Matcher stated = ZEISS_STATED.matcher(text);
    double rounded =
        stated.find()
            ? Spreadsheet.number(stated.group(1)) * Units.millimetres(stated.group(2)).orElse(0)
            : 0;
    return square(rounded > 0 && !(Math.abs(exact / rounded - 1) < 1e-3) ? rounded : exact);
  }

  /** The first size is that of the scan, and the level that is stored first has its own. */
  private static Calibration philips(String description) {
    int levels = Math.max(0, description.indexOf("PIIM_PIXEL_DATA_REPRESENTATION_SEQUENCE"));
    return square(
        number(description.substring(levels), "Name=\"DICOM_PIXEL_SPACING\"[^>]*+>(?:&quot;|\")"));
  }

  /**
   * A list of records, of which the first kind has a power of ten and the sizes in that many
   * metres.
   */
  private static Calibration olympus(TiffFile.Directory tags) throws IOException {
    ByteBuffer header = tags.record(TiffTag.OLYMPUS_SIS, 60);
    if (!header.hasRemaining() || header.getInt(0) != 0x30534953) {
      return Calibration.PIXELS;
    }
    ByteBuffer list = tags.record(TiffTag.OLYMPUS_SIS, 60 + 8 * header.getChar(58));
    for (int at = 60; at < list.limit(); at += 8) {
      if (list.getShort(at) == 1) {
        ByteBuffer general = tags.file().read(Integer.toUnsignedLong(list.getInt(at + 4)), 28);
        double unit = METRE * Math.pow(10, general.getShort(10));
        // An image without a calibration has pixels of one metre.
        return unit * general.getDouble(12) < METRE
            ? Calibration.of(unit * general.getDouble(12), unit * general.getDouble(20), 0)
            : Calibration.PIXELS;
      }
    }
    return Calibration.PIXELS;
  }

  private static Calibration tvips(TiffFile.Directory tags) throws IOException {
    if (!tags.has(TiffTag.TVIPS) || tags.record(TiffTag.TVIPS, 4).getInt() != 2) {
      return Calibration.PIXELS;
    }
    ByteBuffer header = tags.record(TiffTag.TVIPS, TVIPS_SIZES + 8);
    return Calibration.of(
        1e-6 * header.getFloat(TVIPS_SIZES), 1e-6 * header.getFloat(TVIPS_SIZES + 4), 0);
  }

  private static Calibration square(double millimetres) {
    return Calibration.of(millimetres, millimetres, 0);
  }

  /** The number after a pattern; NaN if there is none. */
  private static double number(String text, String before) {
    if (text.isEmpty()) {
      return Double.NaN;
    }
    Matcher found = Pattern.compile(before + NUMBER).matcher(text);
    return found.find() ? Spreadsheet.number(found.group(1)) : Double.NaN;
  }
}
