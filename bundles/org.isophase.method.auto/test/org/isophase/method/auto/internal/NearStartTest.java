package org.isophase.method.auto.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.isophase.api.Model;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

class NearStartTest {
  private static final Grid GRID = Grid.of(120, 120);
  private static final Phantom TISSUE = Phantom.blobs(2, 150, -10, 130, 4, 1);

  /** Bright only at the borders between tissues, and blank outside a cone. */
  private static ScalarImage echo(Phantom tissue) {
    float[] values = tissue.mapped(value -> 1 + Math.cos(9 * value)).on(GRID, 0.3, 2).values();
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.abs(i % 120 - 60) < 0.45 * (i / 120) ? 2 + values[i] : 0;
    }
    return new ScalarImage(GRID, values);
  }

  @Test
  void shiftIsFoundBetweenUnrelatedValuesWithinACone() {
    AffineTransform truth = AffineTransform.translation(6.4, -4.3);
    var pair = Trials.request(echo(TISSUE), TISSUE.moved(truth).on(GRID, 0.01, 1), Model.RIGID);
    assertEquals(
        0, Trials.error(truth, NearStart.pose(pair, Workers.SERIAL).orElseThrow(), GRID), 1);
  }
}
