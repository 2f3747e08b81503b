package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.engine.Motion;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.Reorientation;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.results.Table;
import org.isophase.tensor.Workers;

/** What is kept of the frames that have passed: a line of numbers for each, and two sums. */
final class MotionTable {
  private static final List<String> COLUMNS =
      List.of("frame", "tx", "ty", "tz", "rx", "ry", "rz", "displacement", "verdict");

  /** Power and others (2012) count a rotation as its arc on a sphere of this many millimetres. */
  static final double HEAD_RADIUS = 50;

  private static final int MOST_LISTED = 12;

  /** The report's mean frames are made of this many, spread over the series. */
  private static final int MOST_SUMMED = 50;

  private final Image layout;
  private final int empty;
  private final Workers workers;
  private final List<Line> lines = new ArrayList<>();
  private final Confounds confounds;
  private final float[] before;
  private final float[] after;

  /** A frame's three shifts, three turns and displacement, and why it is doubtful. */
  record Line(int frame, AffineTransform pose, double[] numbers, Verdict verdict) {}

  /** The table, still without a frame, of a series that begins with so many empty ones. */
  MotionTable(Image layout, int empty, Workers workers) {
    this.empty = empty;
    this.layout = layout;
    this.workers = workers;
    confounds = new Confounds(layout.frames());
    before = new float[layout.grid().shape().size()];
    after = new float[before.length];
  }

  /** Notes the next frame. */
  void add(Tracker.Step step) {
    Grid grid = layout.grid();
    Motion motion = Motion.of(step.linear(), grid.centre());
    double[] numbers = Arrays.copyOf(motion.shift(), 7);
    System.arraycopy(
        motion.rotation(), 0, numbers, 6 - motion.rotation().length, motion.rotation().length);
    double radius =
        Math.min(
            layout.isPhysical() ? HEAD_RADIUS : Double.MAX_VALUE,
            Vectors.distance(grid.centre(), grid.corners().getFirst()));
    for (int i = 0; i < 6 && !lines.isEmpty(); i++) {
      numbers[6] +=
          Math.abs(numbers[i] - lines.getLast().numbers[i]) * (i < 3 ? 1 : Math.toRadians(radius));
    }
    lines.add(new Line(step.index(), step.linear(), numbers, step.verdict()));
    if (step.index() % Math.ceilDiv(layout.frames(), MOST_SUMMED) == 0) {
      accumulate(step.original().brightness(0, workers).values(), before);
      accumulate(step.stabilized().brightness(0, workers).values(), after);
    }
    if (step.index() >= empty) {
      confounds.add(step.index(), step.stabilized());
    }
  }

  /** Doubtful if any frame is. */
  Verdict verdict() {
    List<Line> doubtful = doubtful();
    String listed =
        doubtful.stream()
            .limit(MOST_LISTED)
            .map(line -> Integer.toString(line.frame))
            .collect(
                Collectors.joining(", ", "", doubtful.size() > MOST_LISTED ? " and more" : ""));
    Remedy remedy =
        2 * doubtful.size() > lines.size()
            ? Remedy.of("look at them in the report; follow a specimen that changes")
                .with("reference", Stabilization.PREVIOUS)
                .or("choose a steady channel")
                .with("channel")
            : Remedy.of("look at them in the report, and leave them out of an analysis");
    return doubtful.isEmpty()
        ? Verdict.ALIGNED
        : Verdict.of(List.of(Doubt.of("Doubtful frames, counted from 0: " + listed + ".", remedy)));
  }

  /** Writes {@code motion.csv}. */
  void write(Path file) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    for (Line line : lines) {
      List<String> row = new ArrayList<>(List.of(Integer.toString(line.frame)));
      Arrays.stream(line.numbers)
          .forEach(value -> row.add(Table.cellOf(Math.rint(value * 1e9) / 1e9)));
      row.add(line.frame < empty ? "empty" : line.verdict.word());
      rows.add(row);
    }
    Table.write(file, COLUMNS, rows);
  }

  void writeConfounds(Path file) throws IOException {
    confounds.write(file, lines.stream().map(Line::numbers).toList());
  }

  Image layout() {
    return layout;
  }

  List<Line> doubtful() {
    return lines.stream().filter(line -> !line.verdict.isAligned()).toList();
  }

  /** The series with any gradient table turned back with its frames. */
  Image withTurnedGradients(Image series) {
    return layout
        .gradients()
        .map(
            table ->
                series.withGradients(
                    Reorientation.turned(
                        table, k -> lines.get(k).pose, LargeGrid.of(layout.grid()))))
        .orElse(series);
  }

  double[] displacements() {
    return column(6);
  }

  /** The sum of the frames, as they came or as they were written. */
  Scan sum(boolean stabilized) {
    return Scan.of(new ScalarImage(layout.grid(), stabilized ? after : before), workers);
  }

  /** The three plots. */
  Evidence plots(String unit) {
    double[] frames = lines.stream().mapToDouble(Line::frame).toArray();
    Plot shifts = Plot.of("Shift of the centre", "frame", unit);
    Plot turns = Plot.of("Rotation", "frame", "degrees");
    for (int axis = 0; axis < 3; axis++) {
      boolean spatial = layout.grid().dimension() == 3;
      shifts =
          spatial || axis < 2
              ? shifts.withLine(COLUMNS.get(1 + axis), frames, column(axis))
              : shifts;
      turns =
          spatial || axis == 2
              ? turns.withLine(COLUMNS.get(4 + axis), frames, column(3 + axis))
              : turns;
    }
    Plot steps =
        Plot.of("Framewise displacement", "frame", unit)
            .withLine("displacement", frames, displacements());
    List<Line> doubtful = doubtful();
    return Evidence.NONE
        .withPlot(shifts)
        .withPlot(turns)
        .withPlot(
            doubtful.isEmpty()
                ? steps
                : steps.withPoints(
                    "doubtful",
                    doubtful.stream().mapToDouble(Line::frame).toArray(),
                    doubtful.stream().mapToDouble(line -> line.numbers[6]).toArray()));
  }

  private double[] column(int index) {
    return lines.stream().mapToDouble(line -> line.numbers[index]).toArray();
  }

  private void accumulate(float[] values, float[] sum) {
    workers.forRanges(
        sum.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            sum[i] += values[i] - values[i] == 0 ? values[i] : 0;
          }
        });
  }
}
