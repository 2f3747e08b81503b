package org.isophase.workbench.internal.state;

import java.util.OptionalDouble;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;

/**
 * A measure of doubt on the fixed grid, drawn from clear through yellow to red.
 *
 * @param clear the value at which nothing is drawn
 * @param red the value that is drawn in full red
 */
public record DoubtMap(String name, String unit, ScalarImage values, double clear, double red)
    implements Overlay {
  /** An uncertainty of this many voxels is drawn in full, so that colours compare between runs. */
  private static final double RED_VOXELS = 3;

  /** The map of a deformation's uncertainty. */
  public static DoubtMap ofUncertainty(ScalarImage distances, String unit) {
    return new DoubtMap(
        "uncertainty", unit, distances, 0, RED_VOXELS * distances.grid().meanSpacing());
  }

  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    int[] voxels =
        VoxelLookup.under(slice, AffineTransform.identity(3), values.grid().withDimension(3));
    for (int i = 0; i < pixels.length; i++) {
      double strength =
          voxels[i] < 0 ? 0 : Math.min(1, (values.values()[voxels[i]] - clear) / (red - clear));
      if (strength > 0) {
        pixels[i] =
            ColourMap.mix(pixels[i], ColourMap.mix(0xffe000, 0xff0000, strength), 0.65 * strength);
      }
    }
  }

  /** The value at a point of the fixed image. */
  public OptionalDouble at(double[] point) {
    return new Layer(values.on(values.grid().withDimension(3)), 0, 1, ColourMap.GREY).at(point);
  }

  /** What the colours mean, as a sentence. */
  public String key() {
    return "The "
        + name
        + " runs from clear at "
        + Report.number(clear)
        + " through yellow to red at "
        + (Report.number(red) + " " + unit).strip()
        + ".";
  }
}
