package org.isophase.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Mask;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class ScanTest {
  @Test
  void standardisingRemovesUnitsHotVoxelsAndMaskedVoxels() {
    float[] values = new float[10_000];
    boolean[] inside = new boolean[values.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = 1e-9f * (i % 5 - 7);
      inside[i] = i != 3;
    }
    values[0] = 1e30f;
    values[1] = Float.POSITIVE_INFINITY;
    Grid grid = Grid.of(100, 100);
    Scan scan = Scan.of(new ScalarImage(grid, values), new Mask(grid, inside), Workers.SERIAL);
    assertArrayEquals(
        new float[] {2, Float.NaN, 0.5f, Float.NaN, 1, 0},
        Arrays.copyOf(scan.pyramid().finest().values(), 6),
        1e-5f);
  }

  @Test
  void aScanThatKeepsNoCopyStillKnowsTheValuesAsGiven() {
    float[] values = new float[10_000];
    for (int i = 0; i < values.length; i++) {
      values[i] = i % 5 - 7;
    }
    values[0] = 1e30f;
    values[1] = Float.NEGATIVE_INFINITY;
    values[3] = -1e30f;
    Image file =
        Image.of(new ScalarImage(Grid.of(100, 100), values), PixelType.FLOAT32, Workers.SERIAL);
    Grid other = Grid.of(100, 10, 10);
    Scan scan = Scan.ofFirstPlane(file, other, Workers.SERIAL);
    assertArrayEquals(
        new float[] {2, Float.NaN, 0.5f, 0, 1, 0},
        Arrays.copyOf(scan.pyramid().finest().values(), 6));
    assertEquals(-5, scan.value(2));
    assertEquals(1e30f, scan.value(0));
    assertArrayEquals(values, scan.image().values());
    assertEquals(other.shape(), scan.image().grid().shape());
  }

  @Test
  void partsOfAMonitorMapTheirProgressAndCancel() {
    List<Double> heard = new ArrayList<>();
    Monitor part =
        new Monitor(
                Workers.SERIAL.cancelledWhen(() -> !heard.isEmpty()), (done, _) -> heard.add(done))
            .part(0.5, 1)
            .part(0, 0.5);
    part.progress(0.5, "half");
    assertEquals(List.of(0.625), heard);
    assertThrows(CancellationException.class, () -> part.progress(1, "done"));
  }
}
