package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.io.HeaderFields;
import org.isophase.io.RawFrames;
import org.isophase.io.Units;

/** The binary headers of Zeiss's LSM files, and of Olympus's FluoView, which Andor writes too. */
final class Confocal {
  // Places in Zeiss's record.
  private static final int SLICES = 16;
  private static final int FRAMES = 24;
  private static final int METRES = 40;
  private static final int SCAN = 88;
  private static final int CHANNEL_NAMES = 108;
  private static final int INTERVAL = 112;
  private static final int POSITIONS = 264;
  private static final int TILES = 268;
  private static final int TILE_PLACES = 336;
  private static final int POSITION_PLACES = 376;

  /** Zeiss's scans of planes in x and y: a stack, a film, and a film of stacks. */
  private static final Set<Integer> PLANAR_SCANS = Set.of(0, 3, 6);

  // FluoView lists ten axes, each with a name, a length, an origin, a step and a unit.
  private static final int FIRST_AXIS = 284;
  private static final int AXIS_BYTES = 100;
  private static final int AXES = 10;

  private Confocal() {}

  static Optional<Contents> lsm(Source source) throws IOException {
    if (!source.tags().has(TiffTag.LSM)) {
      return Optional.empty();
    }
    ByteBuffer info =
        source.tags().record(TiffTag.LSM, source.tags().record(TiffTag.LSM, 8).getInt(4));
    if (!PLANAR_SCANS.contains((int) info.getShort(SCAN))) {
      source.warn("it is a scan of lines or points, so its pages are read as they are");
      return Optional.empty();
    }
    int positions = Math.max(1, optional(info, POSITIONS));
    PageOrder axes =
        new PageOrder(
            "ZTPP",
            info.getInt(SLICES),
            info.getInt(FRAMES),
            positions,
            Math.max(1, optional(info, TILES)));
    HeaderFields dyes = new HeaderFields();
    dyes.put(Calibration.CHANNEL_KIND, source.samples() > 1 ? "multiple" : "");
    Calibration scale =
        Calibration.of(
                IntStream.range(0, 3)
                    .mapToDouble(axis -> 1e3 * info.getDouble(METRES + 8 * axis))
                    .toArray())
            .timed(info.getDouble(INTERVAL))
            .with(dyes)
            .withLooks(looks(source.file(), optional(info, CHANNEL_NAMES)));
    List<double[]> tiles = places(source.file(), optional(info, TILE_PLACES));
    List<double[]> sites = places(source.file(), optional(info, POSITION_PLACES));
    // A tile's place counts from its position's.
    return Optional.of(
        Contents.of(source, axes, scale)
            .staged(
                index ->
                    Stream.concat(
                            sites.stream().skip(index % positions).limit(1),
                            tiles.stream().skip(index / positions).limit(1))
                        .reduce(Vectors::plus)
                        .orElse(new double[0])));
  }

  static Optional<Contents> fluoView(Source source) throws IOException {
    if (!source.tags().has(TiffTag.FLUOVIEW)) {
      return Optional.empty();
    }
    ByteBuffer header = source.tags().record(TiffTag.FLUOVIEW, FIRST_AXIS + AXES * AXIS_BYTES);
    StringBuilder letters = new StringBuilder();
    IntStream.Builder lengths = IntStream.builder();
    double[] spacings = new double[3];
    double seconds = 1;
    for (int axis = 0; axis < AXES; axis++) {
      int at = FIRST_AXIS + axis * AXIS_BYTES;
      String name = text(header.slice(at, 16));
      String unit = text(header.slice(at + 36, 64));
      double step = header.getDouble(at + 28);
      char letter =
          switch (name) {
            case "z", "event" -> 'Z';
            case "ch", "wavelength" -> 'C';
            case "t", "time", "animation" -> 'T';
            default -> 'P';
          };
      if (axis < 2 || letter == 'Z') {
        spacings[Math.min(axis, 2)] = step * Units.millimetres(unit).orElse(0);
      }
      if (axis >= 2 && header.getInt(at + 16) > 1) {
        letters.append(letter);
        lengths.add(header.getInt(at + 16));
        seconds = letter == 'T' ? step * Units.seconds(unit) : seconds;
      }
    }
    return Optional.of(
        Contents.of(
            source,
            new PageOrder(letters.toString(), lengths.build().toArray()),
            Calibration.of(spacings).timed(seconds)));
  }

  /**
   * A block with its length, the numbers of colours and of names, and where in it each list begins.
   */
  private static List<ChannelLook> looks(TiffFile file, int offset) {
    try {
      long at = Integer.toUnsignedLong(offset);
      ByteBuffer block =
          file.read(at, at == 0 ? 0 : Math.clamp(file.read(at, 4).getInt(), 0, 1 << 16));
      List<ChannelLook> looks = new ArrayList<>();
      for (int c = 0, name = block.getInt(16);
          c < Math.min(block.getInt(4), block.getInt(8));
          c++, name += 4 + block.getInt(name)) {
        looks.add(
            new ChannelLook(
                StandardCharsets.ISO_8859_1
                    .decode(block.slice(name + 4, block.getInt(name)))
                    .toString()
                    .replace("\0", ""),
                OptionalInt.of(Integer.reverseBytes(block.getInt(block.getInt(12) + 4 * c)) >>> 8),
                Optional.empty()));
      }
      return looks;
    } catch (IOException | IndexOutOfBoundsException _) {
      // The pixels do not depend on their names.
      return List.of();
    }
  }

  /** Older records end sooner. */
  private static int optional(ByteBuffer info, int at) {
    return at + Integer.BYTES <= info.limit() ? info.getInt(at) : 0;
  }

  /** A count, and x, y and z in metres for each. */
  private static List<double[]> places(TiffFile file, int offset) throws IOException {
    long at = Integer.toUnsignedLong(offset);
    int count = at == 0 ? 0 : file.read(at, 4).getInt();
    RawFrames.checkCount(count, "positions");
    ByteBuffer metres = file.read(at + 4, 3L * Double.BYTES * count);
    return Stream.generate(
            () -> DoubleStream.generate(() -> 1e3 * metres.getDouble()).limit(3).toArray())
        .limit(count)
        .toList();
  }

  private static String text(ByteBuffer bytes) {
    return StandardCharsets.ISO_8859_1
        .decode(bytes)
        .toString()
        .replaceFirst("(?s)\0.*", "")
        .strip()
        .toLowerCase(Locale.ROOT);
  }
}
