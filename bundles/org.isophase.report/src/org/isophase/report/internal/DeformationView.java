package org.isophase.report.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * A field's steps as a warped grid and as a map of the change in volume. Its linear part is left
 * out of both.
 */
public final class DeformationView {
  private static final int LINES = 22;

  private DeformationView() {}

  /** The section's HTML. */
  public static String of(Scan fixed, Scan moving, DisplacementField field, Workers workers) {
    AffineTransform identity = AffineTransform.identity(field.dimension());
    StringBuilder grids = new StringBuilder();
    StringBuilder maps = new StringBuilder();
    List<Slice> slices = Comparison.slices(fixed, moving, field);
    double pitch =
        slices.stream()
                .mapToInt(slice -> Math.max(slice.width(), slice.height()))
                .max()
                .orElseThrow()
            / (double) LINES;
    for (Slice slice : slices) {
      byte[] grey = slice.grey(fixed, identity, workers);
      byte[] lines = new byte[3 * grey.length];
      byte[] volumes = new byte[3 * grey.length];
      DisplacementField steps = field.withLinear(slice.grid().physicalToIndex());
      workers.forRanges(
          grey.length,
          64,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              paint(slice.grid(), steps, pitch, i, grey[i] & 255, lines, volumes);
            }
          });
      grids.append(slice.figure(slice.picture(lines, "warped grid")));
      maps.append(slice.figure(slice.picture(volumes, "Jacobian map")));
    }
    return "<p><b>Warped grid.</b> A square grid of the moving side, drawn where it lands on the"
        + " fixed image.</p><div class=\"planes\">"
        + grids
        + "</div><p><b>Jacobian map.</b> Full blue is half the volume in the moving image, grey is"
        + " no change, and full red is twice the volume.</p><div class=\"planes\">"
        + maps
        + "</div>\n";
  }

  private static void paint(
      Grid grid,
      DisplacementField toPixels,
      double pitch,
      int pixel,
      int grey,
      byte[] lines,
      byte[] volumes) {
    int n = grid.dimension();
    double[] point =
        grid.indexToPhysical()
            .apply(
                Arrays.copyOf(
                    new double[] {pixel % grid.shape().length(0), pixel / grid.shape().length(0)},
                    n));
    double[] place = toPixels.apply(point);
    double[] slopes = new double[n * n];
    for (int axis = 0; axis < n; axis++) {
      System.arraycopy(
          Vectors.minus(
              toPixels.apply(Vectors.plus(point, grid.indexToPhysical().column(axis))), place),
          0,
          slopes,
          n * axis,
          n);
    }
    double change =
        Math.clamp(
            Math.log(Math.max(1e-3, AffineTransform.of(slopes, place).determinant())) / Math.log(2),
            -1,
            1);
    double ink =
        Math.max(
            0,
            1
                - Math.min(
                    Math.abs(Math.IEEEremainder(place[0], pitch)),
                    Math.abs(Math.IEEEremainder(place[1], pitch))));
    double pale = 150 + 0.4 * grey;
    for (int channel = 0; channel < 3; channel++) {
      lines[3 * pixel + channel] =
          (byte) (0.7 * grey * (1 - ink) + ink * (channel == 2 ? 60 : 230));
      volumes[3 * pixel + channel] =
          (byte) (channel == (change > 0 ? 0 : 2) ? pale : pale * (1 - Math.abs(change)));
    }
  }
}
