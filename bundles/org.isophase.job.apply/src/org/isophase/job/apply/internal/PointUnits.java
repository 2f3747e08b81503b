package org.isophase.job.apply.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointNotation;
import org.isophase.api.format.PointNotation.Measure;
import org.isophase.api.format.PointTable;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;

/** Settles the unit of a table that states none. Millimetres are assumed only where they fit. */
final class PointUnits {
  /** What the user may choose. */
  static final List<String> NAMES = List.of("px", "um", "mm");

  /** Points may lie so many of an image's lengths beyond it, and still belong to it. */
  private static final double MARGIN = 0.25;

  private PointUnits() {}

  /** Reads points. Those that count in pixels are not yet placed on their image. */
  static PointTable read(
      PointFormat format,
      Path file,
      Optional<String> units,
      Optional<Target> image,
      FormatContext context)
      throws InputException, IOException {
    PointTable table =
        format.read(file, context.withGrids(Optional.of(Grid.of(1, 1, 1)), Optional.empty()));
    if (table.notation().measure() != Measure.UNSTATED) {
      return table;
    }
    if (units.isPresent()) {
      return units.get().equals("mm") ? table : in(units.get(), table, AffineTransform.identity(3));
    }
    if (image.isEmpty()
        || !image.get().physical()
        || !table.notation().scale().equals(AffineTransform.identity(table.dimension()))) {
      return table;
    }
    LargeGrid grid = PixelSizes.voxels(image.get());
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
          Remedy.of("say which")
              .with("units", others.getFirst())
              .or("name the unit in each column, as in 'x (px)', 'x (um)' or 'x (mm)'"));
    }
    return table;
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
