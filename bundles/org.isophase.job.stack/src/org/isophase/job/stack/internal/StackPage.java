package org.isophase.job.stack.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.Linking;
import org.isophase.engine.ForkJoin;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.report.Drawing;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The report of a stack: cuts across the sections before and after, and each section's verdict. */
record StackPage(Sections sections, StackAlignment alignment, ImageCache cache) {
  /** The pixels along a cut, and those of the view that it is taken from. */
  private static final int WIDTH = 400;

  private static final double VIEW = 1 << 17;

  /** A cut is drawn about so many pixels high, however few the sections are. */
  private static final int HEIGHT = 200;

  Report page(Verdict verdict, Map<String, String> facts, Monitor monitor) throws InputException {
    JobContext context = cache.context();
    List<List<float[]>> rows =
        ForkJoin.map(sections.size(), monitor, "writing the report", this::cuts);
    var report = context.report("Stack of " + sections.size() + " sections", verdict, facts);
    for (int axis = 0; axis < 2; axis++) {
      report.drawings(
          "The volume cut along " + (axis == 0 ? "x" : "y"),
          List.of(
              Drawing.of(
                  "Before: the middle of each section as it was given", picture(rows, 2 * axis)),
              Drawing.of("After: the middle of the volume", picture(rows, 2 * axis + 1))));
    }
    return report
        .section("The sections", Evidence.NONE)
        .table(
            List.of("Section", "Verdict", "Turned by", "Face"),
            IntStream.range(0, sections.size()).mapToObj(this::row).toList());
  }

  private List<String> row(int section) {
    AffineTransform linear = DisplacementField.linearOf(alignment.transforms().get(section));
    double degrees = Math.toDegrees(Math.atan2(linear.linear(1, 0), linear.linear(0, 0)));
    return List.of(
        sections.members().get(section).name(),
        alignment.verdicts().get(section).word(),
        Math.round(10 * degrees) / 10.0 + "°",
        linear.determinant() < 0 ? "down" : "up");
  }

  /** One section's lines of the four cuts. */
  private List<float[]> cuts(int section) throws InputException {
    ScalarImage view = sections.members().get(section).view(VIEW, cache);
    Grid slice = Linking.lattice(alignment.grid(), WIDTH);
    AffineTransform centred =
        AffineTransform.translation(Vectors.minus(view.grid().centre(), slice.centre()));
    List<float[]> lines = new ArrayList<>();
    for (int axis = 0; axis < 2; axis++) {
      Grid line =
          slice.resized(axis == 0 ? Shape.of(WIDTH, 1) : Shape.of(1, WIDTH), slice.spacings());
      for (Transform transform : List.of(centred, alignment.transforms().get(section))) {
        lines.add(
            new Resampler(line, transform, Interpolation.LINEAR)
                .resample(view, Float.NaN, Workers.SERIAL)
                .values());
      }
    }
    return lines;
  }

  private static ScalarImage picture(List<List<float[]>> rows, int cut) {
    int height = Math.ceilDiv(HEIGHT, rows.size()) * rows.size();
    float[] values = new float[WIDTH * height];
    for (int y = 0; y < height; y++) {
      System.arraycopy(rows.get(y / (height / rows.size())).get(cut), 0, values, y * WIDTH, WIDTH);
    }
    return new ScalarImage(Grid.of(WIDTH, height), values);
  }
}
