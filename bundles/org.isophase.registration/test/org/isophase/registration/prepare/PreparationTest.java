package org.isophase.registration.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

class PreparationTest {
  private static final Grid GRID = Grid.of(128, 128);

  @Test
  void anApertureIsMaskedOnce() {
    Phantom cells = Phantom.blobs(2, 150, 0, 128, 2.5, 1);
    ScalarImage picture =
        new Phantom(x -> Vectors.distance(x, GRID.centre()) < 55 ? 1 + cells.at(x) : 0).on(GRID);
    RegistrationRequest pair = Trials.request(picture, picture, Model.RIGID);
    RegistrationRequest prepared = Preparation.of(pair, Workers.SERIAL);
    assertEquals(Math.PI * 51 * 51, prepared.moving().mask().orElseThrow().count(), 700);
    assertSame(prepared, Preparation.of(prepared, Workers.SERIAL));
  }

  /** An ultrasound's view, which opens by an angle to each side. */
  private static ScalarImage sector(double angle) {
    Phantom tissue = Phantom.blobs(2, 150, 0, 128, 2.5, 1);
    return new Phantom(
            x ->
                Math.hypot(x[0] - 64, x[1]) < 124 && Math.abs(Math.atan2(x[0] - 64, x[1])) < angle
                    ? 1 + tissue.at(x)
                    : 0)
        .on(GRID);
  }

  @Test
  void sectorsOfUnequalAnglesAreBothMasked() {
    RegistrationRequest prepared =
        Preparation.of(Trials.request(sector(0.45), sector(0.52), Model.RIGID), Workers.SERIAL);
    assertEquals(0.8, prepared.fixed().mask().orElseThrow().count() / (0.45 * 124 * 124), 0.1);
    assertEquals(0.8, prepared.moving().mask().orElseThrow().count() / (0.52 * 124 * 124), 0.1);
  }

  @Test
  void roundedNoiseAndLabelsAreNoPadding() {
    Phantom vessels = Phantom.blobs(2, 12, 10, 118, 2, 1);
    float[] rounded = vessels.mapped(value -> 100 * value).on(GRID, 0.6, 1).values();
    for (int i = 0; i < rounded.length; i++) {
      rounded[i] = i == 0 ? 0 : Math.abs(Math.round(rounded[i]));
    }
    ScalarImage labels =
        Phantom.head(2, 128, 1).mapped(value -> value > 0.6 ? 50 : value > 0.1 ? 1 : 0).on(GRID);
    for (ScalarImage image : List.of(new ScalarImage(GRID, rounded), labels)) {
      assertTrue(Padding.removed(Scan.of(image, Workers.SERIAL), Workers.SERIAL).mask().isEmpty());
    }
  }

  @Test
  void paddingIsMaskedButAStrippedBackgroundIsNot() {
    ScalarImage stripped =
        Phantom.head(2, 128, 1).mapped(value -> value > 0.3 ? value : 0).on(GRID);
    assertTrue(Padding.removed(Scan.of(stripped, Workers.SERIAL), Workers.SERIAL).mask().isEmpty());
    ScalarImage padded = Phantom.head(2, 128, 1).mapped(value -> value + 0.05).on(GRID, 0.01, 1);
    Arrays.fill(padded.values(), 0, 128 * 50, 0);
    assertEquals(
        128 * 78,
        Padding.removed(Scan.of(padded, Workers.SERIAL), Workers.SERIAL)
            .mask()
            .orElseThrow()
            .count(),
        2 * 128);
  }
}
