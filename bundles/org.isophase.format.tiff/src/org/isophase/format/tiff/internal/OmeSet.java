package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;
import org.isophase.api.format.TextFile;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.isophase.io.Spreadsheet;
import org.isophase.io.Units;

/** An OME-TIFF: images whose planes lie in this file, or in others beside it. */
final class OmeSet {
  private final Source source;
  private final OmeXml xml;
  private final String uuid;
  private final boolean single;

  private OmeSet(Source source, OmeXml xml, String uuid, boolean master) {
    this.source = source;
    this.xml = xml;
    this.uuid = uuid;
    single =
        master
            && xml.images().stream()
                    .flatMap(image -> image.blocks().stream())
                    .map(block -> block.word("UUID") + block.word("FileName"))
                    .distinct()
                    .count()
                <= 1;
  }

  static Optional<Contents> read(Source source) throws IOException, InputException {
    Optional<OmeXml> found = source.description(OmeXml::describes).map(OmeXml::parse);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    OmeXml own = found.get();
    Optional<String> master = own.master();
    OmeXml xml =
        master.isPresent() ? described(beside(source, master.get()), source.context()) : own;
    return Optional.of(new OmeSet(source, xml, own.uuid(), master.isEmpty()).contents());
  }

  private static OmeXml described(Path master, FormatContext context)
      throws IOException, InputException {
    if (DataFiles.endsWith(master, ".ome") || DataFiles.endsWith(master, ".xml")) {
      return OmeXml.parse(TextFile.read(master, context));
    }
    try (TiffFile file = TiffFile.open(master)) {
      return OmeXml.parse(Source.of(file, context).description(OmeXml::describes).orElse(""));
    }
  }

  private static Path beside(Source source, String name) {
    Path file = source.file().path().resolveSibling(name.replace('\\', '/'));
    if (!Files.isRegularFile(file)) {
      throw new Damage(
          "it is one part of an OME-TIFF whose file '" + name + "' is missing",
          "keep the files of the set together, under their own names");
    }
    return file;
  }

  private Contents contents() {
    List<OmeXml.Entry> images = xml.images();
    List<Integer> own =
        IntStream.range(0, images.size())
            .filter(
                i ->
                    images.get(i).blocks().stream().anyMatch(this::isOwn)
                        || i == 0 && images.get(i).blocks().isEmpty())
            .boxed()
            .toList();
    if (own.isEmpty()) {
      throw new Damage("its OME-XML places no image in it", "give the file its own name again");
    }
    return new Contents(
        IntStream.range(0, images.size())
            .mapToObj(i -> position(images.get(i)).inWell(xml.well(images.get(i))))
            .toList(),
        own,
        true,
        position -> stack(images.get(position)));
  }

  /** The UUID holds even if the file has been renamed. */
  private boolean isOwn(HeaderFields block) {
    return single
        || block.find("UUID").isEmpty()
        || !uuid.isEmpty() && block.word("UUID").equals(uuid)
        || block
            .find("FileName")
            .equals(Optional.of(String.valueOf(source.file().path().getFileName())));
  }

  private Stack stack(OmeXml.Entry image) throws IOException {
    HeaderFields pixels = image.pixels();
    int samples = samples(image);
    String order = pixels.word("DimensionOrder").toUpperCase(Locale.ROOT);
    Damage.unless(
        order.matches("XY(CZT|CTZ|ZCT|ZTC|TCZ|TZC)"), "its OME-XML has no order of dimensions");
    String letters = order.substring(2);
    PageOrder axes =
        new PageOrder(
            letters,
            letters
                .chars()
                .map(
                    letter ->
                        Math.max(
                            1,
                            pixels.count("Size" + (char) letter) / (letter == 'C' ? samples : 1)))
                .toArray());
    Map<Integer, PlaneLocation> stored = stored(image, axes);
    PlaneLocation missing = new PlaneLocation(source.file().path(), -1, 0, 0);
    Stack all = axes.stack(0, samples, plane -> stored.getOrDefault(plane, missing), scale(image));
    long present =
        IntStream.range(0, all.planeCount())
            .mapToObj(all.planes())
            .takeWhile(plane -> plane != missing)
            .count();
    int frames = (int) present / all.channels() / all.slices();
    Damage.unless(frames > 0, "it has fewer pages than its description claims");
    if (frames < all.frames()) {
      source.warn(
          "only the first "
              + frames
              + " of its "
              + all.frames()
              + " frames are complete, and the rest are left out");
    }
    if (xml.isFolded()) {
      source.warn("it folds further axes into its slices, channels or frames, and they stay there");
    }
    return new Stack(samples, all.channels(), all.slices(), frames, all.planes(), all.scale());
  }

  /**
   * Writers disagree on what a channel's count of samples means, so a page decides if one is here.
   */
  private int samples(OmeXml.Entry image) throws IOException {
    Optional<HeaderFields> own =
        image.blocks().stream()
            .filter(this::isOwn)
            .filter(block -> block.number("IFD", 0) < source.file().pageCount())
            .findFirst();
    return Numbers.counts(
        own.isPresent()
            ? source.file().page((int) own.get().number("IFD", 0)).number(TiffTag.SAMPLES, 1)
            : image.blocks().isEmpty()
                ? source.samples()
                : image.pixels().number("SamplesPerPixel", source.samples()))[0];
  }

  /** The planes that are there, by their number in the order of the dimensions. */
  private Map<Integer, PlaneLocation> stored(OmeXml.Entry image, PageOrder axes) {
    Map<Integer, PlaneLocation> stored = new HashMap<>();
    Map<String, Path> others = new HashMap<>();
    int count = axes.count();
    long listed = 0;
    for (HeaderFields block :
        image.blocks().isEmpty() ? List.of(new HeaderFields()) : image.blocks()) {
      int first = 0;
      for (char letter : axes.letters().toCharArray()) {
        int index = (int) block.number("First" + letter, 0);
        Damage.unless(
            index >= 0 && index < axes.length(letter), "its OME-XML lists a plane beyond its size");
        first += axes.offset(letter, index);
      }
      int page = (int) block.number("IFD", 0);
      int planes =
          (int)
              Math.min(
                  count - first,
                  block.number(
                      "PlaneCount",
                      block.number("NumPlanes", block.find("IFD").isPresent() ? 1 : count)));
      boolean own = isOwn(block);
      planes = (int) Math.min(planes, own ? (long) source.file().pageCount() - page : planes);
      listed += Math.max(0, planes);
      Damage.unless(listed <= 2L * count, "its OME-XML lists planes over and over");
      for (int i = 0; i < planes; i++) {
        Path file =
            own
                ? source.file().path()
                : others.computeIfAbsent(block.text("FileName"), name -> beside(source, name));
        stored.put(first + i, new PlaneLocation(file, page + i, 0, 0));
      }
    }
    return stored;
  }

  private Calibration scale(OmeXml.Entry image) throws IOException {
    HeaderFields pixels = image.pixels();
    Calibration scale =
        Calibration.of(length(pixels, "PhysicalSizeX"), length(pixels, "PhysicalSizeY"), 0);
    if (!scale.isPhysical()) {
      scale = source.resolution();
    }
    double depth = length(pixels, "PhysicalSizeZ");
    double seconds = seconds(pixels, "TimeIncrement");
    return scale
        .withDepth(
            depth > 0 ? depth : step(image, "TheZ", "TheT", plane -> length(plane, "PositionZ")))
        .timed(
            seconds > 0 ? seconds : step(image, "TheT", "TheZ", plane -> seconds(plane, "DeltaT")))
        .with(image.extras())
        .withLooks(image.looks());
  }

  /** How much a quantity grows from one plane to the next along an axis; NaN if none says. */
  private static double step(
      OmeXml.Entry image, String along, String other, ToDoubleFunction<HeaderFields> quantity) {
    List<HeaderFields> row =
        image.places().stream()
            .filter(plane -> plane.number(other, 1) == 0)
            .sorted(Comparator.comparingDouble(plane -> plane.number(along, 0)))
            .toList();
    return row.size() < 2
        ? Double.NaN
        : (quantity.applyAsDouble(row.getLast()) - quantity.applyAsDouble(row.getFirst()))
            / (row.getLast().number(along, 0) - row.getFirst().number(along, 0));
  }

  private static Position position(OmeXml.Entry image) {
    double[] stage =
        Stream.of("Position", "")
            .flatMap(
                prefix ->
                    image.places().stream()
                        .map(
                            place ->
                                Stream.of("X", "Y", "Z")
                                    .mapToDouble(axis -> length(place, prefix + axis))
                                    .toArray()))
            .filter(point -> Double.isFinite(point[0] + point[1]))
            .findFirst()
            .orElse(new double[0]);
    return Contents.staged(Position.of(image.pixels().text("Name")), stage);
  }

  /** In millimetres. The default unit is the micrometre, and stages that name none use it too. */
  private static double length(HeaderFields fields, String name) {
    String unit = fields.word(name + "Unit");
    return Spreadsheet.number(fields.word(name))
        * Units.millimetres(unit).orElse(unit.equals("pixel") ? Double.NaN : 1e-3);
  }

  private static double seconds(HeaderFields fields, String name) {
    return Spreadsheet.number(fields.word(name)) * Units.seconds(fields.word(name + "Unit"));
  }
}
