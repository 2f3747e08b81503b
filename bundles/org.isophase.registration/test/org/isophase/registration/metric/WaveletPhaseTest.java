package org.isophase.registration.metric;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

/** The tests of the optimisers check this metric's gradient, with those of the others. */
class WaveletPhaseTest {
  private static final Grid PICTURE = Grid.of(90, 75);
  private static final Phantom TEXTURE = Phantom.blobs(2, 400, -10, 100, 1.8, 1);

  private static float[] phase(Phantom scene) {
    return WaveletPhase.of(scene.on(PICTURE), Workers.SERIAL).values();
  }

  @Test
  void shadingHardlyChangesIt() {
    Phantom shaded = new Phantom(p -> TEXTURE.at(p) * Math.exp(p[0] / 90) + p[1] / 10);
    assertTrue(
        Similarity.of(TEXTURE.on(PICTURE).values(), shaded.on(PICTURE).values()).correlation()
            < 0.7);
    assertEquals(1, Similarity.of(phase(TEXTURE), phase(shaded)).correlation(), 0.05);
  }

  @Test
  void gapStaysAndAddsNoEdge() {
    ScalarImage flat = new Phantom(p -> p[0] > 40 && p[0] < 46 ? Double.NaN : 0.7).on(PICTURE);
    float[] phase = WaveletPhase.of(flat, Workers.SERIAL).values();
    for (int i = 0; i < phase.length; i++) {
      assertEquals(0 * flat.values()[i], phase[i], 0.05f);
    }
  }
}
