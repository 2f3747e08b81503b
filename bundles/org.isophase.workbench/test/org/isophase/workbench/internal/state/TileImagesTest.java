package org.isophase.workbench.internal.state;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.report.view.Layer;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

class TileImagesTest {
  /** A volume of 10¹¹ voxels whose values tell their place, with levels that cost nothing. */
  private record Ramp(LargeGrid grid, boolean finest) implements LazyImage {
    @Override
    public Image kind() {
      return Image.of(
          new ScalarImage(Grid.of(1, 1, 1), new float[1]), PixelType.FLOAT32, Workers.SERIAL);
    }

    @Override
    public Image read(Region region, int frame, Workers workers) {
      Phantom ramp = new Phantom(point -> finest ? point[0] + 2 * point[1] + 3 * point[2] : -1);
      return Image.of(ramp.on(grid.part(region)), PixelType.FLOAT32, workers);
    }

    @Override
    public List<LazyImage> levels() {
      return finest ? List.of(new Ramp(grid.shrunk(64, 64, 64), false)) : List.of();
    }
  }

  @Test
  void aViewIsCoarseAtOnceAndSharpOnceItsTilesAreRead() throws Exception {
    TileImages tiles =
        new TileImages(
            new Ramp(new LargeGrid(Region.of(5000, 5000, 4000), AffineTransform.identity(3)), true),
            Workers.SERIAL);
    Semaphore arrived = new Semaphore(0);
    tiles.onArrival(_ -> arrived.release());
    // The view is coronal, and lies across the border of two tiles.
    double[] point = {1020, 2003, 3000};
    ViewPlane coronal = ViewPlane.of(Grid.of(2, 2, 2)).get(1);
    Supplier<Image> seen =
        () ->
            tiles
                .under(
                    Viewport.of(coronal, point, point, 1, 40, 40),
                    AffineTransform.identity(3),
                    0,
                    Workers.SERIAL)
                .orElseThrow();

    assertEquals(-1, Layer.of(seen.get(), Workers.SERIAL).at(point).orElseThrow(), 1e-3);
    assertTrue(arrived.tryAcquire(2, 1, TimeUnit.MINUTES));
    Layer sharp = Layer.of(seen.get(), Workers.SERIAL);
    assertEquals(1020 + 4006 + 9000, sharp.at(point).orElseThrow());
    assertEquals(1030 + 4006 + 9030, sharp.at(1030, 2003, 3010).orElseThrow());

    Viewport far = Viewport.of(coronal, point, point, 200, 40, 40);
    assertEquals(
        Optional.empty(), tiles.under(far, AffineTransform.identity(3), 0, Workers.SERIAL));
  }
}
