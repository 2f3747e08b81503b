package org.isophase.assembly;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class ImageCacheTest {
  private final ImageCache cache =
      new ImageCache(JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN));

  /** A picture whose upper quarter has another value than the rest. */
  private record TwoValues(float specimen, float rest) implements ImageRecipe {
    @Override
    public LazyImage open(ImageCache cache) {
      float[] values = new float[400];
      Arrays.fill(values, rest);
      Arrays.fill(values, 0, 100, specimen);
      return Blocks.of(
          Image.of(new ScalarImage(Grid.of(20, 20), values), PixelType.UINT8, Workers.SERIAL));
    }
  }

  @Test
  void onlyABrightFieldHasALitBackground() throws InputException {
    assertEquals(235, cache.background(new TwoValues(90, 235), "stain"));
    assertEquals(0, cache.background(new TwoValues(235, 12), "fluorescence"));
  }

  @Test
  void keepsTheImagesLastUsedAndNoMore() throws InputException {
    LazyImage first = cache.open(new TwoValues(0, 0));
    assertTrue(first == cache.open(new TwoValues(0, 0)));
    for (int i = 1; i < 100; i++) {
      cache.open(new TwoValues(i, 0));
    }
    assertFalse(first == cache.open(new TwoValues(0, 0)));
  }
}
