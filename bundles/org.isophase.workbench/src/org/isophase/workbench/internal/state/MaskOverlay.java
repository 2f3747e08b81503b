package org.isophase.workbench.internal.state;

import java.util.Arrays;
import org.isophase.image.Grid;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Outlines;
import org.isophase.results.PairFiles;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.DrawnMask;
import org.isophase.workbench.internal.project.Recipe;

/** Outlines a mask. It dims what a mask leaves out, and tints what is excluded or rigid. */
record MaskOverlay(DrawnMask mask, PairFiles.Role role) implements Overlay {
  private static final int FIXED_RIM = 0x30d0ff;
  private static final int MOVING_RIM = 0xffe030;
  private static final int EXCLUDED = 0xff3020;
  private static final int RIGID = 0x3060ff;

  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    int[] inside =
        Arrays.stream(
                VoxelLookup.under(
                    slice, VoxelLookup.into(Recipe.imageOf(role), sight), mask.grid()))
            .map(voxel -> voxel >= 0 && mask.voxels().get(voxel) ? 1 : 0)
            .toArray();
    int[] rim = Outlines.of(inside, slice.shape().length(0));
    int ink =
        switch (role) {
          case FIXED_MASK -> FIXED_RIM;
          case MOVING_MASK -> MOVING_RIM;
          case KEEP_RIGID -> RIGID;
          default -> EXCLUDED;
        };
    boolean tinted = ink == RIGID || ink == EXCLUDED;
    for (int i = 0; i < pixels.length; i++) {
      if (inside[i] == 0) {
        pixels[i] = tinted ? pixels[i] : ColourMap.mix(pixels[i], 0, 0.5);
      } else if (rim[i] != 0) {
        pixels[i] = ink;
      } else if (tinted) {
        pixels[i] = ColourMap.mix(pixels[i], ink, 0.35);
      }
    }
  }
}
