package org.isophase.job.stabilize.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

class JoinedFramesTest {
  @Test
  void aCalibratedStackComesBackWithItsSlicesAndTheirDistance() throws Exception {
    Grid grid = Grid.of(7, 6, 4).moved(AffineTransform.scaling(0.1, 0.1, 0.5));
    ScalarImage values = new Phantom(x -> x[0] + 10 * x[1] + 100 * x[2]).on(grid);
    var frames =
        (JoinedFrames)
            JoinedFrames.ofSlices(
                Blocks.of(Image.of(values, PixelType.FLOAT32, Workers.SERIAL).withPhysical(true)));
    assertEquals(4, frames.kind().frames());
    Image stack = Blocks.whole(frames.asItCame(frames), Workers.SERIAL);
    assertTrue(stack.grid().coincidesWith(grid));
    assertArrayEquals(values.values(), stack.values(0, 0, Workers.SERIAL).values());
  }
}
