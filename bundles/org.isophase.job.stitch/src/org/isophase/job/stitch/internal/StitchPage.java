package org.isophase.job.stitch.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Pose;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.registration.graph.Tie;
import org.isophase.report.Drawing;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The report of a mosaic: the layout, each link's residual, and the worst seams. */
record StitchPage(StitchSummary summary, JobContext context) {
  /** The pixels of the overview. */
  private static final double OVERVIEW = 1.2e6;

  private static final int SEAMS = 4;

  /** The side of a seam's picture, in pixels. */
  private static final int SEAM_SIDE = 160;

  /** The table lists so many links, the worst first; {@code result.json} has them all. */
  private static final int LISTED = 200;

  /** The page, with an overview of the mosaic as it was written. */
  Report page(Path written, List<String> warnings) throws InputException {
    PoseGraph<TileLink> solution = summary.found().solution();
    Verdict verdict = summary.verdict();
    Set<TileLink> dropped = new HashSet<>(solution.dropped());
    List<TileLink> links =
        Stream.concat(solution.dropped().stream(), solution.kept().stream())
            .sorted(Comparator.comparingDouble(link -> -solution.misfit(link)))
            .toList();
    List<Drawing> seams = new ArrayList<>();
    for (TileLink link : links.subList(0, Math.min(SEAMS, links.size()))) {
      seams.addAll(seam(link));
    }
    return new Report("Mosaic of " + summary.set().tiles().size() + " tiles")
        .verdict(verdict.word(), verdict.reasons(context.wording()), warnings)
        .facts(summary.facts())
        .drawings("The layout", List.of(layout(overview(written), links, dropped)))
        .drawings("The worst seams", seams)
        .section(
            "The links",
            Evidence.NONE.withNote(
                "In pixels, the worst first. The residual is how far the positions miss an"
                    + " overlap's own shift. The seam is the same for a typical patch of it, so it"
                    + " also shows distortion. The score says how far the match is above chance."))
        .table(
            List.of("From", "To", "Residual", "Seam", "Score", "Used"),
            links.stream()
                .limit(LISTED)
                .map(
                    link ->
                        List.of(
                            name(link.from()),
                            name(link.to()),
                            length(solution.residual(link)),
                            length(solution.misfit(link)),
                            Report.number(link.score()),
                            dropped.contains(link) ? "dropped" : "kept"))
                .toList());
  }

  private Drawing layout(ScalarImage overview, List<TileLink> links, Set<TileLink> dropped) {
    PoseGraph<TileLink> solution = summary.found().solution();
    List<Tile> tiles = summary.set().tiles();
    List<Drawing.Mark> marks = new ArrayList<>();
    for (int i = 0; i < tiles.size(); i++) {
      Pose pose = solution.poses().get(i);
      Optional<Doubt> flaw = summary.layouts().verdict(i).doubts().stream().findFirst();
      marks.add(
          Drawing.Mark.box(
              pose.bound(tiles.get(i).size(), Math::min),
              pose.bound(tiles.get(i).size(), Math::max),
              name(i) + flaw.map(own -> ": " + own.finding()).orElse(""),
              flaw.isPresent()));
    }
    for (TileLink link : links) {
      marks.add(
          Drawing.Mark.line(
              middle(link.from()),
              middle(link.to()),
              length(solution.residual(link)),
              dropped.contains(link)));
    }
    return Drawing.of(
            "Each line is a link, with its residual in pixels. Doubtful tiles and dropped links are"
                + " orange and dashed. Point at a tile for its name.",
            overview)
        .with(marks);
  }

  /** A coarse view whose grid counts the mosaic's pixels; of a volume, the middle slice. */
  private ScalarImage overview(Path written) throws InputException {
    LazyImage stored = context.formats().openImage(written, context.formatContext());
    Region all = summary.mosaic().grid().region();
    LazyImage coarse =
        Blocks.coarse(stored, all.dimension() > 2 ? Linker.VOLUME_FACTOR * OVERVIEW : OVERVIEW);
    Region cells = coarse.grid().region();
    int z = cells.length(2) / 2;
    Region slice =
        Region.between(cells.dimension(), k -> k < 2 ? 0 : z, k -> k < 2 ? cells.end(k) : z + 1);
    try {
      ScalarImage picture = flat(coarse.read(slice, 0, context.workers()));
      return picture.on(
          picture
              .grid()
              .moved(
                  AffineTransform.scaling(
                      (double) all.length(0) / cells.length(0),
                      (double) all.length(1) / cells.length(1))));
    } catch (IOException e) {
      throw InputException.reading(written, e);
    }
  }

  /** Both tiles over each other, and the mosaic, where a link fits worst. */
  private List<Drawing> seam(TileLink link) throws InputException {
    PoseGraph<TileLink> solution = summary.found().solution();
    MosaicImage mosaic = summary.mosaic();
    Region all = mosaic.grid().region();
    Tie worst =
        Collections.max(
            link.ties(),
            Comparator.comparingDouble(tie -> Vectors.length(link.gap(solution.poses(), tie))));
    int[] at = Triples.rounded(solution.poses().get(link.from()).apply(worst.from()));
    int[] size = Triples.ints(k -> k < 2 ? Math.min(SEAM_SIDE, all.length(k)) : 1);
    int[] from = Triples.ints(k -> Math.clamp(at[k] - size[k] / 2, 0, all.length(k) - size[k]));
    Region region = Region.between(all.dimension(), k -> from[k], k -> from[k] + size[k]);
    Workers workers = context.workers();
    return List.of(
        Drawing.of(
            name(link.from())
                + " in magenta, "
                + name(link.to())
                + " in green: "
                + length(solution.misfit(link))
                + " pixels apart",
            flat(mosaic.blend(region, 0, tile -> tile == link.from(), workers)),
            flat(mosaic.blend(region, 0, tile -> tile == link.to(), workers))),
        Drawing.of(
            "The mosaic there, round x = " + at[0] + ", y = " + at[1],
            flat(mosaic.blend(region, 0, _ -> true, workers))));
  }

  /** A slice's brightness, with gaps where no tile lies. */
  private ScalarImage flat(Image slice) {
    Shape shape = slice.grid().shape();
    ScalarImage seen = slice.brightness(0, context.workers()).map(v -> v == 0 ? Double.NaN : v);
    return seen.on(Grid.of(shape.length(0), shape.length(1)));
  }

  private double[] middle(int tile) {
    return summary
        .found()
        .solution()
        .poses()
        .get(tile)
        .apply(summary.set().tiles().get(tile).box().centre());
  }

  private String name(int tile) {
    return summary.set().tiles().get(tile).name();
  }

  private static String length(double pixels) {
    return String.format(Locale.ROOT, "%.2f", pixels);
  }
}
