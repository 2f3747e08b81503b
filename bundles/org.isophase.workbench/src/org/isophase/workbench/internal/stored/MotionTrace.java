package org.isophase.workbench.internal.stored;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Plot;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.results.Table;

/** The motion of a stabilized series, frame by frame. */
public final class MotionTrace {
  private MotionTrace() {}

  /**
   * The shifts, and the turns if there are any, of a {@code motion.csv}. Doubtful frames are dots.
   */
  public static List<Plot> read(Path file, String unit, FormatContext context)
      throws InputException {
    Table table = Table.read(file, List.of("frame"), List.of(), context);
    List<Plot> plots = new ArrayList<>(List.of(plot(table, "t", Plot.of("Shift", "frame", unit))));
    Plot turns = plot(table, "r", Plot.of("Turn", "frame", "degrees"));
    if (turns.series().stream().anyMatch(Plot.Series::isLine)) {
      plots.add(turns);
    }
    return List.copyOf(plots);
  }

  private static Plot plot(Table table, String prefix, Plot empty) {
    Plot plot = empty;
    double[] frames = column(table, "frame");
    for (String axis : List.of("x", "y", "z")) {
      double[] values = column(table, prefix + axis);
      if (Arrays.stream(values).anyMatch(value -> value != 0) || (prefix + axis).equals("tx")) {
        plot = plot.withLine(axis, frames, values);
      }
    }
    double[] doubtful =
        IntStream.range(0, table.size())
            .filter(row -> !table.text(row, "verdict").equals("aligned"))
            .mapToDouble(row -> frames[row])
            .toArray();
    return doubtful.length == 0
        ? plot
        : plot.withPoints("doubtful", doubtful, new double[doubtful.length]);
  }

  private static double[] column(Table table, String name) {
    return IntStream.range(0, table.size()).mapToDouble(row -> table.number(row, name)).toArray();
  }
}
