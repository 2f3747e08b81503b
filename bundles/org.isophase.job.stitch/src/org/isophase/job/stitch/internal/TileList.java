package org.isophase.job.stitch.internal;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;
import org.isophase.engine.Series;
import org.isophase.results.ResultFolder;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;

/**
 * The tiles that a user has named, before any is read.
 *
 * @param names of the entries
 * @param files every file that will be read
 * @param source what the entries' places come from, if they have any
 */
record TileList(List<Entry> entries, List<String> names, List<Path> files, String source) {
  private static final List<String> NAME_COLUMNS =
      List.of("name", "file", "filename", "image", "tile", "path");

  /** How a table names one of a file's positions. */
  private static final Pattern POSITION = Pattern.compile("(.+)#(\\d{1,9})");

  /** Further from the origin, in pixels, a place is a mistake. */
  private static final double FAR = 1e9;

  /**
   * One tile.
   *
   * @param place in pixels, as a table gives it
   * @param stage in millimetres, as the file gives it
   * @param well empty unless the file or the table names one
   */
  record Entry(
      Path file, int position, Optional<double[]> place, Optional<double[]> stage, String well) {
    static Entry placed(Path file, int position, double[] place, Path table, long line)
        throws InputException {
      if (!Arrays.stream(place).allMatch(value -> Math.abs(value) < FAR)) {
        throw new InputException(
            table, "line " + line + " has no position", "give its coordinates as numbers");
      }
      return new Entry(file, position, Optional.of(place), Optional.empty(), "");
    }

    Entry in(String other) {
      return new Entry(file, position, place, stage, other);
    }
  }

  /** The tiles of a source. Some other files that a folder may hold are no tiles. */
  static TileList of(Path source, List<Path> others, JobContext context) throws InputException {
    String name = String.valueOf(source.getFileName()).toLowerCase(Locale.ROOT);
    TileList listing;
    if (Files.isRegularFile(source.resolve(TileConfiguration.NAME))) {
      listing = ofText(source.resolve(TileConfiguration.NAME), context);
    } else if (!Files.isDirectory(source) && name.matches(".*\\.(txt|csv|tsv)")) {
      listing = ofText(source, context);
    } else {
      listing = ofImages(source, others, context);
    }
    if (listing.entries.size() < 2) {
      throw new InputException(
          source,
          "it holds " + (listing.entries.isEmpty() ? "no tile" : "only one tile"),
          "give a folder of tiles, a table of them, or a file with several positions");
    }
    return listing;
  }

  /** Some of the tiles, by their numbers. */
  TileList only(List<Integer> chosen) {
    return new TileList(
        chosen.stream().map(entries::get).toList(),
        chosen.stream().map(names::get).toList(),
        files,
        source);
  }

  /** The files' paths from the folder that holds them all, with positions if a file has several. */
  private static List<String> names(List<Entry> entries) {
    if (entries.isEmpty()) {
      return List.of();
    }
    Map<Path, Long> uses =
        entries.stream().collect(Collectors.groupingBy(Entry::file, Collectors.counting()));
    Path folder = whole(entries.getFirst().file).getParent();
    for (Path file : uses.keySet()) {
      while (folder != null && !whole(file).startsWith(folder)) {
        folder = folder.getParent();
      }
    }
    int above = folder == null ? 0 : folder.getNameCount();
    List<String> names = new ArrayList<>();
    for (Entry entry : entries) {
      Path file = whole(entry.file);
      names.add(
          file.subpath(above, file.getNameCount()).toString().replace(File.separatorChar, '/')
              + (uses.getOrDefault(entry.file, 1L) > 1 ? "#" + entry.position : ""));
    }
    return names;
  }

  private static Path whole(Path file) {
    return file.toAbsolutePath().normalize();
  }

  private static TileList ofImages(Path source, List<Path> others, JobContext context)
      throws InputException {
    Series series = context.formats().findSeries(source);
    Set<Path> skipped =
        Stream.concat(others.stream(), ResultFolder.ownedFiles(source).stream())
            .map(TileList::whole)
            .collect(Collectors.toSet());
    List<Path> files =
        series.files().stream().filter(file -> !skipped.contains(whole(file))).toList();
    List<Entry> entries = new ArrayList<>();
    for (Path file : files) {
      List<Position> positions = positions(file, context);
      // The files of a folder are a tile each; what else they hold is a preview or a label.
      boolean many = files.size() == 1;
      List<Position> own = positions.stream().filter(Position::isOwn).toList();
      for (int i = 0; many && i < positions.size(); i++) {
        entries.add(
            new Entry(
                file, i, Optional.empty(), positions.get(i).stage(), positions.get(i).well()));
      }
      if (!many) {
        entries.add(
            new Entry(
                file,
                Tile.ONLY,
                Optional.empty(),
                own.size() == 1 ? own.getFirst().stage() : Optional.empty(),
                own.size() == 1 ? own.getFirst().well() : ""));
      }
    }
    return new TileList(entries, names(entries), context.formats().knownParts(files), "the files");
  }

  private static List<Position> positions(Path file, JobContext context) throws InputException {
    return InputException.whileReading(
        file,
        () -> context.formats().findSeries(file).format().positions(file, context.formatContext()));
  }

  private static TileList ofText(Path file, JobContext context) throws InputException {
    Optional<List<Entry>> configured = TileConfiguration.read(file, context.formatContext());
    List<Entry> entries = configured.isPresent() ? configured.get() : ofTable(file, context);
    Set<String> seen = new HashSet<>();
    for (Entry entry : entries) {
      if (!seen.add(entry.position + " " + whole(entry.file))) {
        throw new InputException(
            file, "it lists " + entry.file.getFileName() + " twice", "remove one of the lines");
      }
    }
    List<Path> files = new ArrayList<>(List.of(file));
    files.addAll(context.formats().knownParts(entries.stream().map(Entry::file).toList()));
    return new TileList(entries, names(entries), files, String.valueOf(file.getFileName()));
  }

  private static List<Entry> ofTable(Path file, JobContext context) throws InputException {
    List<String> optional = Stream.concat(NAME_COLUMNS.stream(), Stream.of("z", "well")).toList();
    Table table = Table.read(file, List.of("x", "y"), optional, context.formatContext());
    List<Entry> entries = new ArrayList<>();
    for (int row = 0; row < table.size(); row++) {
      // A table may have both a label and a file's name.
      List<Path> named = new ArrayList<>();
      for (String column : NAME_COLUMNS) {
        table.path(row, column).ifPresent(named::add);
      }
      if (named.isEmpty() || table.overflows(row)) {
        throw new InputException(
            file,
            "line "
                + table.line(row)
                + (named.isEmpty() ? " names no tile" : " has too many cells"),
            "give the columns name, x, y and perhaps z");
      }
      double[] place = {
        table.number(row, "x"),
        table.number(row, "y"),
        table.text(row, "z").isEmpty() ? 0 : table.number(row, "z")
      };
      Path tile = named.stream().filter(Files::exists).findFirst().orElse(named.getFirst());
      Matcher parts = POSITION.matcher(tile.toString());
      boolean one = !Files.exists(tile) && parts.matches();
      entries.add(
          Entry.placed(
                  one ? Path.of(parts.group(1)) : tile,
                  one ? Integer.parseInt(parts.group(2)) : Tile.ONLY,
                  place,
                  file,
                  table.line(row))
              .in(table.text(row, "well")));
    }
    return entries;
  }
}
