package org.isophase.workbench.internal.state;

import java.util.Arrays;
import org.isophase.engine.ImageFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.report.view.Outlines;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;

/** A label map that travels with one of the images, drawn as an outline around each structure. */
public record LabelOverlay(ImageFile file, Role role) implements Overlay {
  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    int[] labels = Arrays.stream(on(sight, slice)).mapToInt(Long::hashCode).toArray();
    int[] borders = Outlines.of(labels, slice.shape().length(0));
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = borders[i] == 0 ? pixels[i] : Outlines.colour(borders[i]);
    }
  }

  /** The label at a point of the fixed image; 0 outside. */
  public long at(Sight sight, double[] point) {
    return on(sight, Grid.of(1, 1, 1).moved(AffineTransform.translation(point)))[0];
  }

  private long[] on(Sight sight, Grid slice) {
    Image image = file.image();
    Samples stored = image.plane(0, 0);
    return Arrays.stream(
            VoxelLookup.under(slice, VoxelLookup.into(role, sight), image.grid().withDimension(3)))
        .mapToLong(
            voxel ->
                voxel < 0 ? 0 : Math.round(image.slope() * stored.get(voxel) + image.intercept()))
        .toArray();
  }
}
