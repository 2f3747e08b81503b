package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.tensor.Statistics;

/**
 * The rows and columns that the links show. With no hints, a loose group goes into a gap among
 * them, and of several gaps into the one nearest to the tiles whose names come before and after.
 */
final class TileGrid {
  private final PoseGraph<TileLink> solution;
  private final AffineTransform cellToPixel;
  private final Map<Integer, Cell> cells = new HashMap<>();
  private final Set<Cell> taken = new HashSet<>();
  private final IntSummaryStatistics columns = new IntSummaryStatistics();
  private final IntSummaryStatistics rows = new IntSummaryStatistics();

  private record Cell(int column, int row) {
    Cell plus(Cell other) {
      return new Cell(column + other.column, row + other.row);
    }
  }

  TileGrid(TileSet set, PoseGraph<TileLink> solution) {
    this.solution = solution;
    double[] across = step(set, solution.kept(), 0);
    double[] down = step(set, solution.kept(), 1);
    cellToPixel =
        AffineTransform.of(new double[] {across[0], down[0], across[1], down[1]}, new double[2]);
  }

  /** The place of each tile's cell. */
  List<double[]> places() {
    AffineTransform pixelToCell = cellToPixel.inverse();
    List<double[]> origins = solution.origins();
    for (List<Integer> group : solution.components().members()) {
      Map<Integer, Cell> own = new LinkedHashMap<>();
      for (int tile : group) {
        double[] step = Vectors.minus(origins.get(tile), origins.get(group.getFirst()));
        double[] cell = pixelToCell.apply(Arrays.copyOf(step, 2));
        own.put(tile, new Cell((int) Math.round(cell[0]), (int) Math.round(cell[1])));
      }
      Cell first = cells.isEmpty() ? new Cell(0, 0) : gap(own);
      own.forEach((tile, cell) -> take(tile, cell.plus(first)));
    }
    return IntStream.range(0, origins.size())
        .mapToObj(tile -> Objects.requireNonNull(cells.get(tile)))
        .map(cell -> Arrays.copyOf(cellToPixel.applyToVector(cell.column, cell.row), Tile.AXES))
        .toList();
  }

  private void take(int tile, Cell cell) {
    cells.put(tile, cell);
    taken.add(cell);
    columns.accept(cell.column);
    rows.accept(cell.row);
  }

  /** The cell for a group's first tile. */
  private Cell gap(Map<Integer, Cell> group) {
    int margin =
        1
            + group.values().stream()
                .mapToInt(cell -> Math.max(Math.abs(cell.column), Math.abs(cell.row)))
                .max()
                .orElseThrow();
    Cell best = new Cell(0, 0);
    double least = Double.POSITIVE_INFINITY;
    for (int row = rows.getMax() + margin; row >= rows.getMin() - margin; row--) {
      for (int column = columns.getMax() + margin; column >= columns.getMin() - margin; column--) {
        double cost = 0;
        for (var member : group.entrySet()) {
          cost += cost(member.getKey(), member.getValue().plus(new Cell(column, row)));
        }
        if (cost < least) {
          least = cost;
          best = new Cell(column, row);
        }
      }
    }
    return best;
  }

  private double cost(int tile, Cell cell) {
    if (taken.contains(cell)) {
      return Double.POSITIVE_INFINITY;
    }
    int beyond =
        Math.abs(cell.column - Math.clamp(cell.column, columns.getMin(), columns.getMax()))
            + Math.abs(cell.row - Math.clamp(cell.row, rows.getMin(), rows.getMax()));
    // Any gap inside is better than a place outside.
    double cost = 4.0 * solution.poses().size() * beyond;
    for (int other : new int[] {tile - 1, tile + 1}) {
      if (cells.get(other) instanceof Cell near) {
        cost += Math.sqrt(Math.hypot(near.column - cell.column, near.row - cell.row));
      }
    }
    return cost;
  }

  /** The median of the links that run along an axis, and hardly across it. */
  private static double[] step(TileSet set, List<TileLink> links, int axis) {
    int[] size = set.tiles().getFirst().size();
    List<double[]> steps =
        links.stream()
            .map(TileLink::offset)
            .filter(
                step ->
                    Math.abs(step[axis]) / size[axis]
                        > 2 * Math.abs(step[1 - axis]) / size[1 - axis])
            .filter(step -> Math.abs(step[axis]) > Correlator.STILL * size[axis])
            .map(step -> Vectors.times(step, Math.signum(step[axis])))
            .toList();
    return steps.isEmpty()
        ? Triples.doubles(k -> k == axis ? set.usualStep()[axis] : 0)
        : Triples.doubles(k -> Statistics.median(steps, step -> step[k]));
  }
}
