package org.isophase.report.internal;

import java.util.List;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.report.view.DeformationPainter;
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
      var painter = new DeformationPainter(field, slice.grid(), pitch);
      workers.forRanges(
          grey.length,
          64,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              store(painter.grid(i, (grey[i] & 255) * 0x10101), lines, i);
              store(painter.jacobian(i, grey[i] & 255), volumes, i);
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

  private static void store(int colour, byte[] pixels, int at) {
    for (int channel = 0; channel < 3; channel++) {
      pixels[3 * at + channel] = (byte) (colour >> 16 - 8 * channel);
    }
  }
}
