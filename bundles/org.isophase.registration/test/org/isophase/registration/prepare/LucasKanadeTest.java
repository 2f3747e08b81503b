package org.isophase.registration.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LucasKanadeTest {
  private static final Grid GRID =
      Grid.of(90, 70).moved(AffineTransform.scaling(1, -1.3).then(Rotations.of(0.4)));
  private static final Phantom CELLS = Phantom.blobs(2, 500, -110, 130, 3, 1);

  private static ScalarImage band(Phantom scene) {
    return BandPass.of(scene.on(GRID), Workers.SERIAL);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void findsARigidMotionOnAnObliqueGridAtAnyGain(int seed) {
    AffineTransform truth = Trials.motion(GRID, 1.5, 1.5, seed);
    LucasKanade.Fit fit =
        new LucasKanade(band(CELLS), true)
            .fit(
                band(CELLS.moved(truth).mapped(value -> seed * value)),
                AffineTransform.identity(2));
    assertEquals(0, Trials.error(truth, fit.fixedToMoving(), GRID), 0.06);
    assertEquals(1, fit.correlation(), 0.02);
  }

  @Test
  void blocksShowATurnThatAShiftCannotFollow() {
    AffineTransform turn = Rotations.of(0.03).taking(GRID.centre(), GRID.centre());
    LucasKanade.Fit fit =
        new LucasKanade(band(CELLS), false)
            .fit(band(CELLS.moved(turn)), AffineTransform.identity(2));
    assertEquals(1.2, fit.blocks().getFirst().shift(), 0.5);
  }
}
