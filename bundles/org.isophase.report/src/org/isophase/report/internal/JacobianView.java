package org.isophase.report.internal;

import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.report.view.ColourMap;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** A map of Jacobian determinants in colour, on a scale that suits it, with its folds in yellow. */
public final class JacobianView {
  private static final int FOLD = 0xffee00;

  /** The colours end at a change that this share of the voxels stay under. */
  private static final double SHOWN = 0.99;

  /** Less change than this is not stretched to the full colours. */
  private static final double LEAST_RANGE = 1.02;

  private JacobianView() {}

  /** The section's HTML, on planes through a point, shaded by a scan of the same space. */
  public static String of(Scan ground, ScalarImage determinants, double[] point, Workers workers) {
    float[] values = determinants.values();
    int step = values.length / 100_000 | 1;
    double[] changes = new double[values.length / step];
    for (int i = 0; i < changes.length; i++) {
      changes[i] = Math.abs(Math.log(values[i * step]));
    }
    double usual = Math.exp(Statistics.quantile(changes, SHOWN));
    double range = usual > LEAST_RANGE ? Math.min(usual, 10) : LEAST_RANGE;
    ScalarImage inSpace = determinants.on(determinants.grid().withDimension(3));
    StringBuilder figures = new StringBuilder();
    for (Panel panel : Panel.through(determinants.grid(), point)) {
      int[] pixels = panel.levels(ground, AffineTransform.identity(3), workers);
      float[] volumes =
          Resampler.onto(panel.view().grid(), Interpolation.NEAREST)
              .resample(inSpace, Float.NaN, workers)
              .values();
      for (int i = 0; i < pixels.length; i++) {
        pixels[i] =
            volumes[i] > 0
                ? ColourMap.diverging(
                    Math.log(volumes[i]) / Math.log(range), Math.max(0, pixels[i]))
                : volumes[i] <= 0 ? FOLD : 0;
      }
      figures.append(panel.figure(panel.coloured(pixels, "Jacobian map")));
    }
    return Html.element(
            "p",
            "Full blue is "
                + Html.number(1 / range)
                + " times the volume in the moving image, grey is no change, and full red is "
                + Html.number(range)
                + " times the volume. Folds are yellow.")
        + "<div class=\"planes\">"
        + figures
        + "</div>\n";
  }
}
