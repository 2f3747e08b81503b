package org.isophase.job.stitch.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.registration.graph.PoseVerdict;
import org.isophase.results.Json;
import org.isophase.results.Summary;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Statistics;

/** The texts of a mosaic. */
record StitchSummary(TileSet set, Layout.Found found, List<Verdict> verdicts, MosaicImage mosaic) {
  /** A length in pixels, to a thousandth. */
  static String pixels(double length) {
    return Table.cellOf(rounded(length));
  }

  Verdict verdict() {
    return PoseVerdict.ofAll(set.tiles().stream().map(Tile::name).toList(), verdicts);
  }

  /** The lines for the terminal and the page. */
  Map<String, String> facts() {
    PoseGraph<TileLink> solution = found.solution();
    Map<String, String> facts = new LinkedHashMap<>();
    int count = set.tiles().size();
    facts.put(
        "Tiles",
        verdicts.stream().filter(Verdict::isAligned).count() + " of " + count + " aligned");
    facts.put("Layout", layout());
    facts.put(
        "Links",
        String.format(
            Locale.ROOT,
            "%d kept, %d dropped, and %d overlaps with no match",
            solution.kept().size(),
            solution.dropped().size(),
            found.failed().size()));
    if (!solution.kept().isEmpty()) {
      facts.put("Residual", spread(solution::residual));
      facts.put("Seams", spread(solution::misfit));
    }
    facts.put("Shading", shading());
    facts.put(
        "Mosaic",
        Arrays.stream(mosaic.grid().region().lengths())
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" × ", "", " pixels")));
    return facts;
  }

  /** Writes {@code tiles.csv}. */
  void writeTable(Path file) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    for (Tile tile : set.tiles()) {
      double[] at = found.solution().poses().get(rows.size()).origin();
      rows.add(
          List.of(
              tile.name(),
              pixels(at[0]),
              pixels(at[1]),
              pixels(at[2]),
              verdicts.get(rows.size()).word()));
    }
    Table.write(file, List.of("name", "x", "y", "z", "verdict"), rows);
  }

  /** The content of {@code result.json}. */
  Json json(JobContext context) throws InputException {
    PoseGraph<TileLink> solution = found.solution();
    List<Shading> shadings = mosaic.recipe().shadings();
    List<String> files = set.tiles().stream().map(Tile::file).distinct().toList();
    List<Json> inputs =
        ForkJoin.map(
            files.size(),
            context.monitor().part(0.97, 1),
            "writing the report",
            i ->
                Summary.input(
                    Path.of(files.get(i)), context.formats().parts(Path.of(files.get(i)))));
    List<Json> tiles = new ArrayList<>();
    for (Tile tile : set.tiles()) {
      int i = tiles.size();
      tiles.add(
          new Json()
              .put("name", tile.name())
              .put("verdict", verdicts.get(i).word())
              .putTexts("reasons", verdicts.get(i).doubts().stream().map(Doubt::finding).toList())
              .put(
                  "tileToMosaic",
                  solution.poses().get(i).affine().withDimension(tile.dimension()).rows())
              .put(
                  "gains",
                  shadings.stream().mapToDouble(own -> Math.exp(own.gains()[i])).toArray()));
    }
    return Summary.of("stitch", verdict(), context)
        .put("model", found.freedom().name().toLowerCase(Locale.ROOT))
        .put("lens", solution.poses().getFirst().lens().factors())
        .put("size", Arrays.stream(mosaic.grid().region().lengths()).asDoubleStream().toArray())
        .putObjects(
            "shading",
            shadings.stream()
                .map(own -> new Json().put("dark", own.dark()).put("depth", own.depth()))
                .toList())
        .putObjects("inputs", inputs)
        .putObjects("tiles", tiles)
        .putObjects(
            "links",
            Stream.concat(
                    solution.kept().stream().map(link -> json(link, true)),
                    solution.dropped().stream().map(link -> json(link, false)))
                .toList());
  }

  private Json json(TileLink link, boolean kept) {
    return new Json()
        .put("from", set.tiles().get(link.from()).name())
        .put("to", set.tiles().get(link.to()).name())
        .put("kept", kept)
        .put("offset", Arrays.stream(link.offset()).map(StitchSummary::rounded).toArray())
        .put("score", rounded(link.score()))
        .put("error", rounded(link.error()))
        .put("residual", rounded(found.solution().residual(link)))
        .put("seam", rounded(found.solution().misfit(link)));
  }

  private String layout() {
    Hints hints = set.hints();
    String search = "found from the pixels";
    String origin = hints.isEmpty() ? search : search + ", with hints from " + hints.source();
    return (hints.inPixels() && !found.searched() ? "refined from " + hints.source() : origin)
        + switch (found.freedom()) {
          case SHIFT -> "";
          case LENS -> "; the lens's distortion was undone";
          case AFFINE -> "; tiles were turned and stretched to close the seams";
        };
  }

  private String spread(ToDoubleFunction<TileLink> length) {
    double[] lengths = found.solution().kept().stream().mapToDouble(length).toArray();
    return String.format(
        Locale.ROOT,
        "median %.2f, at most %.2f pixels",
        Statistics.median(lengths),
        Arrays.stream(lengths).max().orElseThrow());
  }

  private String shading() {
    List<Shading> shadings = mosaic.recipe().shadings();
    double depth = shadings.stream().mapToDouble(Shading::depth).max().orElseThrow();
    var gains =
        shadings.stream().flatMapToDouble(own -> Arrays.stream(own.gains())).summaryStatistics();
    return depth == 0 && gains.getMin() == gains.getMax()
        ? "none found"
        : String.format(
            Locale.ROOT,
            "removed a fall of %.0f %% within a tile, and gains from %.2f to %.2f",
            100 * depth,
            Math.exp(gains.getMin()),
            Math.exp(gains.getMax()));
  }

  private static double rounded(double value) {
    return Math.round(1000 * value) / 1000.0;
  }
}
