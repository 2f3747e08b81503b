package org.isophase.workbench.internal.stored;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Region;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.report.Report;
import org.isophase.results.ParsedJson;
import org.isophase.results.StoredResult;
import org.isophase.results.Table;

/**
 * The pieces of a mosaic or a stack, as its result tells of them.
 *
 * @param seams the worst first
 */
public record Assembly(boolean stack, List<Piece> pieces, List<Seam> seams) {
  /**
   * A tile or a section.
   *
   * @param pose takes a tile's pixels to the mosaic's, or a section's points to the volume's
   * @param size of a tile, in pixels along three axes
   */
  public record Piece(String name, List<String> reasons, AffineTransform pose, double[] size) {
    /** The pixels of a slice, and of a margin, that lie in the box around a tile at some place. */
    public Optional<Region> outline(AffineTransform place, Grid slice, int margin) {
      AffineTransform toView = place.then(slice.physicalToIndex());
      double[] middle = toView.apply((size[0] - 1) / 2, (size[1] - 1) / 2, (size[2] - 1) / 2);
      double[] reach = new double[3];
      for (int own = 0; own < 3; own++) {
        double[] edge = Vectors.times(toView.column(own), size[own] / 2);
        Arrays.setAll(reach, axis -> reach[axis] + Math.abs(edge[axis]));
      }
      return Region.of(slice.shape())
          .grown(margin, margin, 0)
          .clipped(
              axis -> Math.ceil(middle[axis] - reach[axis]),
              axis -> Math.floor(middle[axis] + reach[axis]) + 1);
    }

    /** Its name and its verdict. */
    public String title() {
      return name + (reasons.isEmpty() ? ": aligned" : ": doubtful");
    }
  }

  /** Where two pieces meet, or one doubtful piece by itself, and what is wrong there. */
  public record Seam(int piece, int partner, String finding) {}

  /** Empty for any other result, and for a plate. */
  public static Optional<Assembly> of(StoredResult result, FormatContext context)
      throws InputException {
    ParsedJson summary = result.summary();
    boolean stack = result.job().equals("stack");
    try {
      List<Piece> pieces =
          stack
              ? sections(result, context)
              : result.job().equals("stitch") ? tiles(summary) : List.of();
      return pieces.isEmpty()
          ? Optional.empty()
          : Optional.of(new Assembly(stack, pieces, seams(pieces, summary, stack)));
    } catch (IllegalArgumentException | IndexOutOfBoundsException _) {
      throw new InputException(
          result.folder(), "its list of tiles or sections is damaged", "run the job again");
    }
  }

  /** Writes the table that the job takes as its start, with a pose for each piece. */
  public void write(List<AffineTransform> poses, Path file) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    for (AffineTransform pose : poses) {
      List<String> row = new ArrayList<>(List.of(pieces.get(rows.size()).name));
      Arrays.stream(pose.offset(), 0, stack ? 2 : 3).mapToObj(Table::cellOf).forEach(row::add);
      if (stack) {
        row.add(Table.cellOf(Math.toDegrees(Math.atan2(-pose.linear(0, 1), pose.linear(1, 1)))));
        row.add(pose.determinant() < 0 ? "down" : "up");
      }
      rows.add(row);
    }
    Table.write(
        file,
        stack ? List.of("name", "x", "y", "angle", "face") : List.of("name", "x", "y", "z"),
        rows);
  }

  private static List<Piece> tiles(ParsedJson summary) {
    List<ParsedJson> listed = summary.objects("tiles");
    List<AffineTransform> poses =
        listed.stream().map(tile -> matrix(tile.numbers("tileToMosaic"))).toList();
    // A result that records no sizes has its last tiles at the mosaic's far edges.
    double[] usual = summary.numbers("size");
    Arrays.setAll(
        usual,
        axis ->
            usual[axis] - poses.stream().mapToDouble(pose -> pose.offset()[axis]).max().orElse(0));
    return IntStream.range(0, listed.size())
        .mapToObj(
            i -> {
              ParsedJson tile = listed.get(i);
              double[] size = Arrays.copyOf(tile.has("size") ? tile.numbers("size") : usual, 3);
              size[2] = Math.max(1, size[2]);
              return new Piece(tile.text("name"), tile.texts("reasons"), poses.get(i), size);
            })
        .toList();
  }

  private static AffineTransform matrix(double[] rows) {
    return AffineTransform.ofRows((int) Math.sqrt(rows.length) - 1, rows).withDimension(3);
  }

  private static List<Piece> sections(StoredResult result, FormatContext context)
      throws InputException {
    List<Piece> pieces = new ArrayList<>();
    if (result.file("sections.csv").orElse(null) instanceof Path file) {
      Table table =
          Table.read(file, List.of("name", "x", "y", "angle", "face"), List.of(), context);
      for (ParsedJson section : result.summary().objects("sections")) {
        int row = pieces.size();
        AffineTransform pose =
            AffineTransform.scaling(table.text(row, "face").equals("down") ? -1 : 1, 1, 1)
                .then(Rotations.of(new double[] {0, 0, Math.toRadians(table.number(row, "angle"))}))
                .then(
                    AffineTransform.translation(table.number(row, "x"), table.number(row, "y"), 0));
        pieces.add(new Piece(section.text("name"), section.texts("reasons"), pose, new double[3]));
      }
    }
    return pieces;
  }

  /** The doubtful pieces, then the links that were dropped, then the others from the widest on. */
  private static List<Seam> seams(List<Piece> pieces, ParsedJson summary, boolean stack) {
    List<Seam> seams = new ArrayList<>();
    Map<String, Integer> numbers = new HashMap<>();
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      numbers.put(piece.name, i);
      if (!piece.reasons.isEmpty()) {
        seams.add(
            new Seam(
                i,
                i,
                piece.name
                    + " is doubtful. "
                    + piece.reasons.getFirst().replaceFirst("(?s)[,.:] .*", ".")));
      }
    }
    String width = stack ? "residual" : "seam";
    summary.objects("links").stream()
        .filter(link -> Double.isFinite(link.number(width)))
        .sorted(
            Comparator.comparing((ParsedJson link) -> link.isOn("kept"))
                .thenComparingDouble(link -> -link.number(width)))
        .forEach(
            link -> {
              if (numbers.get(link.text("to")) instanceof Integer to
                  && numbers.get(link.text("from")) instanceof Integer from) {
                seams.add(
                    new Seam(
                        to,
                        from,
                        "The link of "
                            + link.text("from")
                            + " and "
                            + link.text("to")
                            + (link.isOn("kept") ? " is " : " was dropped, and is ")
                            + "off by "
                            + Report.number(link.number(width))
                            + (stack ? "." : " pixels.")));
              }
            });
    return List.copyOf(seams);
  }
}
