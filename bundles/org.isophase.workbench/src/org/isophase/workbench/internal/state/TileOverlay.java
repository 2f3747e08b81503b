package org.isophase.workbench.internal.state;

import java.util.BitSet;
import java.util.Map;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Region;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.stored.Assembly;

/**
 * Tiles that are taken out of their mosaic and drawn where they are now: green on magenta where
 * they overlap others, and grey elsewhere.
 */
record TileOverlay(Viewing viewing, Side mosaic, Assembly assembly, Map<Integer, Lifted> lifted)
    implements Overlay {
  /** A tile's own pixels, and what takes their indices to the mosaic's space. */
  record Lifted(Side image, AffineTransform place) {}

  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    int width = slice.shape().length(0);
    BitSet covered = new BitSet();
    BitSet left = new BitSet();
    AffineTransform toSpace = mosaic.fineGrid().indexToPhysical();
    for (int i = 0; i < assembly.pieces().size(); i++) {
      Assembly.Piece tile = assembly.pieces().get(i);
      if (tile.outline(tile.pose().then(toSpace), slice, 0).orElse(null) instanceof Region box) {
        for (int y = box.start(1); y < box.end(1); y++) {
          (lifted.containsKey(i) ? left : covered)
              .set(y * width + box.start(0), y * width + box.end(0));
        }
      }
    }
    left.andNot(covered);
    left.stream().forEach(i -> pixels[i] = 0);
    int[] below = viewing.levels(mosaic, mosaic.layer(), slice, AffineTransform.identity(3));
    boolean bright = Microscopy.isBrightField(mosaic.layer());
    for (Lifted tile : lifted.values()) {
      int[] above =
          viewing.levels(
              tile.image,
              mosaic.layer(),
              slice,
              tile.place.inverse().then(tile.image.fineGrid().indexToPhysical()));
      for (int i = 0; i < pixels.length; i++) {
        if (above[i] >= 0) {
          pixels[i] =
              Mending.greenOnMagenta(above[i], covered.get(i) ? below[i] : above[i], bright);
        }
      }
    }
  }
}
