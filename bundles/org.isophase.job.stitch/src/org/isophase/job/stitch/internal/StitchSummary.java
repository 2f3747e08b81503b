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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.registration.graph.PoseVerdict;
import org.isophase.results.Json;
import org.isophase.results.Table;
import org.isophase.tensor.Statistics;

/** The texts of a mosaic. */
record StitchSummary(TileSet set, TimeLapse layouts, MosaicImage mosaic) {
  /** A length in pixels, to a thousandth. */
  static String pixels(double length) {
    return Table.cellOf(rounded(length));
  }

  /** The layout of the first time point. */
  Layout.Found found() {
    return layouts.first();
  }

  List<Verdict> verdicts() {
    return IntStream.range(0, set.tiles().size()).mapToObj(layouts::verdict).toList();
  }

  Verdict verdict() {
    List<Doubt> doubts =
        new ArrayList<>(
            PoseVerdict.ofAll(set.tiles().stream().map(Tile::name).toList(), verdicts()).doubts());
    if (!layouts.adrift().isEmpty()) {
      doubts.add(
          Doubt.of(
              layouts.adrift().size()
                  + " of the time points, from number "
                  + layouts.adrift().getFirst()
                  + " on, match no earlier one, so the whole mosaic may jump there.",
              Remedy.of("match on a channel that changes less").with("channel")));
    }
    return Verdict.of(doubts);
  }

  /** The lines for the terminal and the page. */
  Map<String, String> facts() {
    PoseGraph<TileLink> solution = found().solution();
    Map<String, String> facts = new LinkedHashMap<>();
    int count = set.tiles().size();
    facts.put(
        "Tiles",
        verdicts().stream().filter(Verdict::isAligned).count() + " of " + count + " aligned");
    if (layouts.frames().size() > 1) {
      facts.put("Time", layouts.frames().size() + " time points, each with its own positions");
    }
    facts.put("Layout", layout());
    facts.put(
        "Links",
        String.format(
            Locale.ROOT,
            "%d kept, %d dropped, and %d overlaps with no match",
            solution.kept().size(),
            solution.dropped().size(),
            found().failed().size()));
    if (!solution.kept().isEmpty()) {
      facts.put("Residual", spread(solution::residual));
      facts.put("Seams", spread(solution::misfit));
    }
    facts.put("Shading", shading());
    facts.put("Mosaic", mosaic.grid().region().size() + " pixels");
    return facts;
  }

  /** Writes {@code tiles.csv}. */
  void writeTable(Path file) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    for (Tile tile : set.tiles()) {
      double[] at = found().solution().poses().get(rows.size()).origin();
      rows.add(
          List.of(
              tile.name(),
              pixels(at[0]),
              pixels(at[1]),
              pixels(at[2]),
              layouts.verdict(rows.size()).word()));
    }
    Table.write(file, List.of("name", "x", "y", "z", "verdict"), rows);
  }

  /** Writes the same for every time point. */
  void writeFrames(Path file) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    for (int frame = 0; frame < layouts.frames().size(); frame++) {
      for (int i = 0; i < set.tiles().size(); i++) {
        double[] at = layouts.frames().get(frame).solution().poses().get(i).origin();
        rows.add(
            List.of(
                Integer.toString(frame),
                set.tiles().get(i).name(),
                pixels(at[0]),
                pixels(at[1]),
                pixels(at[2]),
                layouts.verdicts().get(frame).get(i).word()));
      }
    }
    Table.write(file, List.of("frame", "name", "x", "y", "z", "verdict"), rows);
  }

  /** The members of {@code result.json} that describe this mosaic. */
  Json json() {
    PoseGraph<TileLink> solution = found().solution();
    List<Shading> shadings = mosaic.recipe().shadings();
    List<Json> tiles = new ArrayList<>();
    for (Tile tile : set.tiles()) {
      int i = tiles.size();
      tiles.add(
          new Json()
              .put("name", tile.name())
              .put("size", Arrays.copyOf(tile.size(), tile.dimension()))
              .put("verdict", layouts.verdict(i).word())
              .putTexts(
                  "reasons", layouts.verdict(i).doubts().stream().map(Doubt::finding).toList())
              .put(
                  "tileToMosaic",
                  solution.poses().get(i).affine().withDimension(tile.dimension()).rows())
              .put(
                  "gains",
                  shadings.stream().mapToDouble(own -> Math.exp(own.gains()[i])).toArray()));
    }
    return new Json()
        .put("model", found().freedom().name().toLowerCase(Locale.ROOT))
        .put("lens", solution.poses().getFirst().lens().factors())
        .put("size", mosaic.grid().region().lengths())
        .putObjects(
            "shading",
            shadings.stream()
                .map(own -> new Json().put("dark", own.dark()).put("depth", own.depth()))
                .toList())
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
        .put("residual", rounded(found().solution().residual(link)))
        .put("seam", rounded(found().solution().misfit(link)));
  }

  private String layout() {
    Hints hints = set.hints();
    String search = "found from the pixels";
    String origin = hints.isEmpty() ? search : search + ", with hints from " + hints.source();
    return (hints.inPixels() && !found().searched() ? "refined from " + hints.source() : origin)
        + switch (found().freedom()) {
          case SHIFT -> "";
          case LENS -> "; the lens's distortion was undone";
          case AFFINE -> "; tiles were turned and stretched to close the seams";
        };
  }

  private String spread(ToDoubleFunction<TileLink> length) {
    double[] lengths = found().solution().kept().stream().mapToDouble(length).toArray();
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
    List<String> parts = new ArrayList<>();
    if (depth > 0) {
      parts.add(String.format(Locale.ROOT, "a fall of %.0f %% within a tile", 100 * depth));
    }
    if (gains.getMin() < gains.getMax()) {
      parts.add(
          String.format(
              Locale.ROOT,
              "gains from %.2f to %.2f",
              Math.exp(gains.getMin()),
              Math.exp(gains.getMax())));
    }
    return parts.isEmpty() ? "none removed" : "removed " + String.join(", and ", parts);
  }

  private static double rounded(double value) {
    return Math.round(1000 * value) / 1000.0;
  }
}
