package org.isophase.job.apply.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.JobContext;

/**
 * How far moved points may be wrong, from the maps of the result folders that they went through.
 * The errors of separate registrations are independent, so their squares add up.
 */
final class PointUncertainty {
  private static final String COLUMN = "uncertainty";
  private static final MathContext DIGITS = new MathContext(3);

  private final double[] squares;
  private boolean known;

  PointUncertainty(int points) {
    squares = new double[points];
  }

  /** Counts one transform's map, if it has one, given what takes the points to its fixed side. */
  void add(Path transform, PointTable points, Transform toFixedSide, JobContext context)
      throws InputException {
    Optional<Path> file = ResultFolder.uncertaintyFile(transform);
    if (file.isEmpty()) {
      return;
    }
    known = true;
    ScalarImage map = context.read(file.get()).image().values(0, 0, context.workers());
    for (int i = 0; i < squares.length; i++) {
      double distance =
          map.at(Arrays.copyOf(toFixedSide.apply(points.point(i)), map.grid().dimension()));
      squares[i] += distance * distance;
    }
  }

  /**
   * The points with the column, which is empty outside a map. A column from an earlier move is
   * replaced. Without any map they stay as they are.
   */
  PointTable addedTo(PointTable points) {
    if (!known) {
      return points;
    }
    List<String> names = new ArrayList<>(points.columns());
    if (!names.contains(COLUMN)) {
      names.add(COLUMN);
    }
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < squares.length; i++) {
      List<String> row = new ArrayList<>(points.cells(i));
      if (row.size() < names.size()) {
        row.add("");
      }
      row.set(
          names.indexOf(COLUMN),
          Double.isFinite(squares[i])
              ? new BigDecimal(Math.sqrt(squares[i]), DIGITS).toPlainString()
              : "");
      rows.add(row);
    }
    return points.withColumns(names, rows);
  }
}
