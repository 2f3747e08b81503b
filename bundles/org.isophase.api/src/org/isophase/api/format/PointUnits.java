package org.isophase.api.format;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.PointNotation.Measure;
import org.isophase.image.AffineTransform;
import org.isophase.image.LargeGrid;

/** Settles the unit of a table that states none. Millimetres are assumed only where they fit. */
public final class PointUnits {

  /** Points may lie so many of an image's lengths beyond it, and still belong to it. */
  private static final double MARGIN = 0.25;

  private static final String NAME_IT =
      "name the unit in each column, as in 'x (px)', 'x (um)' or 'x (mm)'";

  private PointUnits() {}

  /**
   * A table in the unit that the user names, {@code px}, {@code um} or {@code mm}, unless it has
   * one.
   */
  public static PointTable stated(PointTable table, String unit) {
    return table.notation().measure() != Measure.UNSTATED || unit.equals("mm")
        ? table
        : in(unit, table, AffineTransform.identity(3));
  }

  /**
   * Refuses a table without a unit if its points fit their image in another than millimetres.
   *
   * @param optional whether the job has the option {@code units}
   */
  public static void check(PointTable table, LargeGrid grid, Path file, boolean optional)
      throws InputException {
    PointNotation notation = table.notation();
    if (notation.measure() != Measure.UNSTATED
        || !notation.scale().equals(AffineTransform.identity(table.dimension()))
        || grid.indexToPhysical().equals(AffineTransform.identity(grid.dimension()))) {
      return;
    }
    boolean fits = insideShare(table, grid, MARGIN) >= 0.5;
    List<String> others =
        Stream.of("px", "um")
            .filter(unit -> insideShare(in(unit, table, grid.indexToPhysical()), grid, 0.02) > 0.9)
            // Any table shrinks into a large image if it is read in micrometres.
            .filter(
                unit ->
                    unit.equals("px")
                        ? Math.abs(grid.spacing(0) - 1) > 1e-6 || !fits
                        : grid.spacing(0) < 0.05)
            .toList();
    if (!others.isEmpty() && (!fits || isImageJs(table))) {
      throw new InputException(
          file,
          "it states no unit, and its points "
              + (fits
                  ? "may be in millimetres or in "
                  : "lie outside their image in millimetres, but inside it in ")
              + others.stream()
                  .map(unit -> unit.equals("px") ? "pixels" : "micrometres")
                  .collect(Collectors.joining(" or ")),
          optional
              ? Remedy.of("say which").with("units", others.getFirst()).or(NAME_IT)
              : Remedy.of(NAME_IT));
    }
  }

  /** ImageJ writes whatever unit its image had, counts from the corner, and numbers its rows. */
  private static boolean isImageJs(PointTable table) {
    return table.notation().titles().contains("X") && table.columns().contains("");
  }

  private static PointTable in(String unit, PointTable table, AffineTransform indexToPhysical) {
    boolean pixels = unit.equals("px");
    double size = pixels ? 1 : 1e-3;
    Measure measure =
        isImageJs(table)
            ? pixels ? Measure.PIXELS_FROM_CORNER : Measure.LENGTH_FROM_CORNER
            : pixels ? Measure.INDEX : Measure.LENGTH;
    PointNotation old = table.notation();
    AffineTransform scale =
        old.scale()
            .then(AffineTransform.scaling(size, size, size).withDimension(table.dimension()));
    return table.readAs(
        new PointNotation(measure, scale, old.titles(), old.positions()), indexToPhysical);
  }

  private static double insideShare(PointTable table, LargeGrid grid, double margin) {
    AffineTransform toIndex = grid.indexToPhysical().withDimension(3).inverse();
    int axes = Math.min(table.dimension(), grid.dimension());
    return IntStream.range(0, Math.min(table.size(), 1000))
        .mapToObj(i -> toIndex.apply(Arrays.copyOf(table.point(i), 3)))
        .mapToInt(
            index ->
                IntStream.range(0, axes)
                        .allMatch(
                            a ->
                                Math.abs((index[a] + 0.5) / grid.region().length(a) - 0.5)
                                    < 0.5 + margin)
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }
}
