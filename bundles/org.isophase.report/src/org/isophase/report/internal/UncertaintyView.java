package org.isophase.report.internal;

import org.isophase.api.Scan;
import org.isophase.api.Uncertainty;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.report.view.Layer;
import org.isophase.tensor.Workers;

/** A deformation's uncertainty in colour over the fixed scan, on the planes where it is worst. */
public final class UncertaintyView {
  /** The colours end at the distance that this share of the tissue stays under. */
  private static final double SHOWN = 0.99;

  private UncertaintyView() {}

  /** The section's HTML. */
  public static String of(Scan fixed, Uncertainty uncertainty, String unit, Workers workers) {
    // A good result must not be drawn in the colours of a bad one.
    double top = Math.max(fixed.grid().meanSpacing(), uncertainty.quantile(SHOWN));
    Layer ground = Panel.layerOf(fixed);
    Layer map = Layer.of(uncertainty.map()).windowed(top, top / 2);
    Transform same = AffineTransform.identity(3);
    StringBuilder figures = new StringBuilder();
    for (Panel panel : Panel.through(fixed.grid(), uncertainty.worstPlace())) {
      int[] grey = ground.levels(panel.view(), same, workers);
      int[] colours = map.levels(panel.view(), same, workers);
      for (int i = 0; i < colours.length; i++) {
        colours[i] = colours[i] < 0 || grey[i] < 0 ? 0 : colour(colours[i], grey[i]);
      }
      figures.append(panel.figure(panel.coloured(colours, "uncertainty map")));
    }
    return Html.element(
            "p",
            (uncertainty.isBound()
                    ? "The error stays under this distance about nine times in ten."
                    : "For this pair the map only shows where errors are likely, and they may be"
                        + " larger.")
                + " Blue is none, yellow is "
                + Html.number(top / 2)
                + " "
                + unit
                + ", and red is "
                + Html.number(top)
                + " "
                + unit
                + " or more."
                + (fixed.grid().dimension() == 2
                    ? ""
                    : " The planes meet in the tissue that is trusted least."))
        + "<div class=\"planes\">"
        + figures
        + "</div>\n";
  }

  /** From blue through yellow to red, shaded by the scan. Both levels run from 0 to 255. */
  private static int colour(int level, int grey) {
    int red = Math.min(255, 70 + 3 * level / 2);
    int green = level < 128 ? 150 + 2 * level / 3 : 235 - 3 * (level - 128) / 2;
    int blue = Math.max(40, 255 - 2 * level);
    int shade = 60 + 195 * grey / 255;
    return red * shade / 255 << 16 | green * shade / 255 << 8 | blue * shade / 255;
  }
}
