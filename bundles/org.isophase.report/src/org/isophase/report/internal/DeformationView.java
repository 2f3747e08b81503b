package org.isophase.report.internal;

import org.isophase.api.Scan;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Scene;
import org.isophase.tensor.Workers;

/**
 * A field's steps as a warped grid and as a map of the change in volume. Its linear part is left
 * out of both.
 */
public final class DeformationView {

  private DeformationView() {}

  /** The section's HTML. */
  public static String of(Scan fixed, Scan moving, DisplacementField field, Workers workers) {
    Layer ground = Panel.layerOf(fixed);
    Transform inSpace = field.withDimension(3);
    Scene warped = new Scene(ground, ground, inSpace, Scene.Mode.FIXED, 0, Scene.Overlay.GRID);
    Scene volumes = new Scene(ground, ground, inSpace, Scene.Mode.FIXED, 0, Scene.Overlay.JACOBIAN);
    StringBuilder grids = new StringBuilder();
    StringBuilder maps = new StringBuilder();
    for (Panel panel : Comparison.panels(fixed, moving, field)) {
      grids.append(
          panel.figure(panel.coloured(warped.paint(panel.view(), workers), "warped grid")));
      maps.append(
          panel.figure(panel.coloured(volumes.paint(panel.view(), workers), "Jacobian map")));
    }
    return "<p><b>Warped grid.</b> A square grid of the moving side, drawn where it lands on the"
        + " fixed image.</p><div class=\"planes\">"
        + grids
        + "</div><p><b>Jacobian map.</b> Full blue is half the volume in the moving image, grey is"
        + " no change, and full red is twice the volume.</p><div class=\"planes\">"
        + maps
        + "</div>\n";
  }
}
