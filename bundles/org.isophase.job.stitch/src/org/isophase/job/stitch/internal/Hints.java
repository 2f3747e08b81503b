package org.isophase.job.stitch.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.assembly.Restart;
import org.isophase.image.Vectors;
import org.isophase.results.Table;
import org.isophase.tensor.Statistics;

/**
 * What is known of the layout beforehand. The coordinates may be mirrored, exchanged or in any
 * unit: the links show how they relate to the pixels.
 *
 * @param coordinates one point for each tile, or none at all
 * @param inPixels whether they are worth trying as they are
 * @param settled whether no tile is to be sought elsewhere
 */
record Hints(List<double[]> coordinates, boolean inPixels, String source, boolean settled) {
  static final Hints NONE = new Hints(List.of(), false, "");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Pattern COLUMN = Pattern.compile("(?i)(.*[^a-z])?(x|c|col|column)\\W?_?");

  /** Neighbours nearer than this share of a tile are not placed in pixels. */
  private static final double LEAST_STEP = 0.05;

  /** So many tiles suffice to find the distance between neighbours. */
  private static final int SAMPLE = 64;

  Hints(List<double[]> coordinates, boolean inPixels, String source) {
    this(coordinates, inPixels, source, false);
  }

  /** The places of a corrected {@code tiles.csv}. */
  static Hints ofStart(Path file, List<Tile> tiles, FormatContext context) throws InputException {
    Table table = Table.read(file, List.of("name", "x", "y"), List.of("z"), context);
    boolean deep = tiles.getFirst().dimension() > 2;
    List<double[]> places =
        Restart.rows(
                table,
                file,
                tiles.stream().map(Tile::name).toList(),
                deep ? List.of("x", "y", "z") : List.of("x", "y"))
            .stream()
            .map(
                row ->
                    new double[] {
                      table.number(row, "x"),
                      table.number(row, "y"),
                      deep ? table.number(row, "z") : 0
                    })
            .toList();
    return new Hints(places, true, "the given start", true);
  }

  /**
   * Places in pixels, or else in some larger unit; none if they are all the same.
   *
   * @param step the usual distance between neighbours, as a share of a tile
   */
  static Hints ofPlaces(List<double[]> places, Tile tile, double step, String source) {
    double[] nearest = new double[Math.min(SAMPLE, places.size())];
    Arrays.setAll(
        nearest,
        i -> {
          double[] own = places.get((int) ((long) i * places.size() / nearest.length));
          return places.stream()
              .mapToDouble(other -> tile.share(Vectors.minus(other, own)))
              .sorted()
              .skip(1)
              .findFirst()
              .orElse(0);
        });
    double found = Statistics.median(nearest);
    if (found == 0) {
      return NONE;
    }
    boolean inPixels = found > LEAST_STEP && found < 1 + LEAST_STEP;
    double scale = inPixels ? 1 : step / found;
    return new Hints(places.stream().map(p -> Vectors.times(p, scale)).toList(), inPixels, source);
  }

  /** The row and the column, if two numbers vary in names that are otherwise alike. */
  static Hints ofNames(List<Tile> tiles, double step) {
    List<int[]> numbers = new ArrayList<>();
    for (Tile tile : tiles) {
      numbers.add(
          NUMBER
              .matcher(tile.name())
              .results()
              .mapToInt(n -> Integer.parseInt(n.group()))
              .toArray());
    }
    if (tiles.stream().map(tile -> NUMBER.matcher(tile.name()).replaceAll("0")).distinct().count()
        > 1) {
      return NONE;
    }
    List<List<Integer>> values = new ArrayList<>();
    for (int field = 0; field < numbers.getFirst().length; field++) {
      int at = field;
      values.add(numbers.stream().map(own -> own[at]).distinct().sorted().toList());
    }
    String[] words = NUMBER.split(tiles.getFirst().name(), -1);
    for (int first = 0; first < values.size(); first++) {
      for (int second = first + 1; second < values.size(); second++) {
        int x = COLUMN.matcher(words[first]).matches() ? first : second;
        int y = first + second - x;
        List<Integer> columns = values.get(x);
        List<Integer> rows = values.get(y);
        if (Math.min(columns.size(), rows.size()) > 1
            && Math.max(columns.size(), rows.size()) < tiles.size()
            && numbers.stream().map(own -> List.of(own[x], own[y])).distinct().count()
                == tiles.size()) {
          int[] size = tiles.getFirst().size();
          return new Hints(
              numbers.stream()
                  .map(
                      own ->
                          new double[] {
                            columns.indexOf(own[x]) * step * size[0],
                            rows.indexOf(own[y]) * step * size[1],
                            0
                          })
                  .toList(),
              false,
              "the names");
        }
      }
    }
    return NONE;
  }

  boolean isEmpty() {
    return coordinates.isEmpty();
  }
}
