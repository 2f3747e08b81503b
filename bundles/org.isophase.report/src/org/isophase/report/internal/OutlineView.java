package org.isophase.report.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.report.view.Outlines;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;

/** The outlines of labels on a scan, on planes through the labelled part. */
public final class OutlineView {
  /** Pixels across the widest view: an outline must be thinner than a voxel. */
  private static final int PIXELS = 480;

  /** Each row's planes have these shares of the labelled voxels before them. */
  private static final double[] DEPTHS = {0.25, 0.5, 0.75};

  /** Enough voxels to place the planes by. */
  private static final int SAMPLES = 200_000;

  private OutlineView() {}

  /** The section's HTML. A label is 0, or a place among the names and colours counted from 1. */
  public static String of(
      Scan scan, ScalarImage labels, List<String> names, int[] colours, Workers workers) {
    Grid space = scan.grid().withDimension(3);
    List<ViewPlane> planes = ViewPlane.of(scan.grid());
    double pixel =
        planes.stream()
            .mapToDouble(plane -> Viewport.fitting(plane, space, PIXELS, PIXELS))
            .max()
            .orElseThrow();
    ScalarImage inSpace = labels.on(space);
    List<double[]> points = labelledPoints(inSpace);
    StringBuilder html = new StringBuilder();
    BitSet shown = new BitSet();
    for (double depth : planes.size() == 1 ? new double[] {0.5} : DEPTHS) {
      html.append("<div class=\"planes\">");
      for (ViewPlane plane : planes) {
        points.sort(Comparator.comparingDouble(point -> Vectors.dot(point, plane.normal())));
        double[] through = points.get((int) (depth * points.size()));
        var panel = new Panel(plane, Viewport.around(plane, space, through, pixel));
        int[] pixels = panel.levels(scan, AffineTransform.identity(3), workers);
        int[] borders = borders(inSpace, panel.view(), workers);
        for (int i = 0; i < pixels.length; i++) {
          pixels[i] = borders[i] > 0 ? colours[borders[i] - 1] : Math.max(0, pixels[i]) * 0x010101;
          shown.set(borders[i]);
        }
        html.append(panel.figure(panel.coloured(pixels, "outlines")));
      }
      html.append("</div>\n");
    }
    html.append("<p>");
    shown.stream()
        .filter(label -> label > 0)
        .forEach(label -> html.append(entry(names.get(label - 1), colours[label - 1])));
    return html.append("</p>\n").toString();
  }

  private static String entry(String name, int colour) {
    return "<span style=\"display:inline-block;margin:2px 14px 2px 0;padding-left:5px;"
        + "border-left:14px solid #"
        + HexFormat.of().toHexDigits(colour).substring(2)
        + "\">"
        + Html.escaped(name)
        + "</span> ";
  }

  private static int[] borders(ScalarImage labels, Viewport view, Workers workers) {
    float[] values =
        Resampler.onto(view.grid(), Interpolation.NEAREST).resample(labels, 0, workers).values();
    int[] whole = new int[values.length];
    Arrays.setAll(whole, i -> (int) values[i]);
    return Outlines.of(whole, view.width());
  }

  /** Some of the labelled voxels' centres, or else the middle of the grid. */
  private static List<double[]> labelledPoints(ScalarImage labels) {
    Grid grid = labels.grid();
    float[] values = labels.values();
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < values.length; i += values.length / SAMPLES | 1) {
      if (values[i] > 0) {
        points.add(grid.point(i));
      }
    }
    if (points.isEmpty()) {
      points.add(grid.centre());
    }
    return points;
  }
}
