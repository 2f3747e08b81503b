package org.isophase.job.stitch.internal;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;

/** The text in which Fiji's Stitching plug-in lists tiles: {@code name; series; (x, y)}. */
final class TileConfiguration {
  static final String NAME = "TileConfiguration.txt";
  static final String REGISTERED = "TileConfiguration.registered.txt";

  private static final Pattern TILE =
      Pattern.compile("(.+?)\\s*;\\s*(\\d{0,9})\\s*;\\s*\\(([^()]*)\\)\\s*;?\\s*(#.*)?");
  private static final Pattern SETTING = Pattern.compile("(?i)(dim|multiseries)\\s*=[^,;]*(#.*)?");

  private TileConfiguration() {}

  /** The tiles; empty if the text is not of this kind. */
  static Optional<List<TileList.Entry>> read(Path file, FormatContext context)
      throws InputException {
    List<String> lines = TextFile.read(file, context).lines().map(String::strip).toList();
    if (lines.stream()
        .noneMatch(line -> SETTING.matcher(line).matches() || TILE.matcher(line).matches())) {
      return Optional.empty();
    }
    List<TileList.Entry> entries = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (!line.isEmpty() && !line.startsWith("#") && !SETTING.matcher(line).matches()) {
        entries.add(entry(line, file, i + 1));
      }
    }
    return Optional.of(entries);
  }

  static String text(List<Tile> tiles, List<double[]> origins) {
    int dimension = tiles.getFirst().dimension();
    boolean series = tiles.stream().anyMatch(tile -> tile.position() != Tile.ONLY);
    var text = new StringBuilder("dim = " + dimension + "\n");
    text.append(series ? "multiseries = true\n\n" : "\n");
    for (int i = 0; i < tiles.size(); i++) {
      Tile tile = tiles.get(i);
      String name = series ? tile.name().replaceFirst("#\\d+$", "") : tile.name();
      // A line that began so would be a comment, or lose its spaces.
      text.append(name.matches("[#\\s].*") ? "./" : "")
          .append(name)
          .append(series ? "; " + Math.max(0, tile.position()) + "; " : "; ; ")
          .append(
              Arrays.stream(origins.get(i), 0, dimension)
                  .mapToObj(StitchSummary::pixels)
                  .collect(Collectors.joining(", ", "(", ")\n")));
    }
    return text.toString();
  }

  private static TileList.Entry entry(String line, Path file, int number) throws InputException {
    Matcher parts = TILE.matcher(line);
    try {
      String[] numbers = parts.matches() ? parts.group(3).split(",", -1) : new String[0];
      if (numbers.length == 2 || numbers.length == Tile.AXES) {
        Path tile = file.resolveSibling(parts.group(1));
        return TileList.Entry.placed(
            Files.exists(tile) ? tile : file.resolveSibling(parts.group(1).replace('\\', '/')),
            parts.group(2).isEmpty() ? Tile.ONLY : Integer.parseInt(parts.group(2)),
            Triples.doubles(k -> k < numbers.length ? Double.parseDouble(numbers[k]) : 0),
            file,
            number);
      }
    } catch (NumberFormatException | InvalidPathException _) {
      // The refusal below shows what is wanted.
    }
    throw new InputException(
        file, "line " + number + " is no tile", "write it as: tile.tif; ; (120.5, 0)");
  }
}
