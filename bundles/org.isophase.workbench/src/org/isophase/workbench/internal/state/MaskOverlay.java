package org.isophase.workbench.internal.state;

import java.util.Arrays;
import org.isophase.image.Grid;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Outlines;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.DrawnMask;

/** Outlines a mask, and dims what it leaves out. */
record MaskOverlay(DrawnMask mask, Role role) implements Overlay {
  private static final int FIXED_RIM = 0x30d0ff;
  private static final int MOVING_RIM = 0xffe030;

  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    int[] inside =
        Arrays.stream(VoxelLookup.under(slice, VoxelLookup.into(role, sight), mask.grid()))
            .map(voxel -> voxel >= 0 && mask.voxels().get(voxel) ? 1 : 0)
            .toArray();
    int[] rim = Outlines.of(inside, slice.shape().length(0));
    for (int i = 0; i < pixels.length; i++) {
      if (inside[i] == 0) {
        pixels[i] = ColourMap.mix(pixels[i], 0, 0.5);
      } else if (rim[i] != 0) {
        pixels[i] = role == Role.FIXED ? FIXED_RIM : MOVING_RIM;
      }
    }
  }
}
