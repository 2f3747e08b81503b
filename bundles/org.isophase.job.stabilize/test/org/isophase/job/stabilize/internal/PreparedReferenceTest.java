package org.isophase.job.stabilize.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PreparedReferenceTest {
  private static final Grid GRID = Grid.of(150, 140);
  private static final double HEAVY_NOISE = 0.8;
  private static final Phantom CELLS = Phantom.blobs(2, 200, -25, 175, 2.5, 1);
  private static final ScalarImage REFERENCE = CELLS.on(GRID, 0.05, 1);

  private static Optional<AffineTransform> place(
      ScalarImage reference, Phantom frame, boolean turns) {
    return new PreparedReference(reference, turns, Workers.SERIAL)
        .place(frame.on(GRID, 0.05, 2), AffineTransform.identity(2), Workers.SERIAL);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void placesAFrameThatShiftsAndTurns(int seed) {
    AffineTransform truth = Trials.motion(GRID, 1.5, 15, seed);
    assertEquals(
        0,
        Trials.error(truth, place(REFERENCE, CELLS.moved(truth), true).orElseThrow(), GRID),
        0.06);
  }

  @Test
  void placesMostNoisyFramesButNoTurnThatTheModelLacks() {
    var prepared = new PreparedReference(REFERENCE, false, Workers.SERIAL);
    AffineTransform still = AffineTransform.identity(2);
    int placed = 0;
    for (int seed = 1; seed <= 8; seed++) {
      AffineTransform shift = Trials.motion(GRID, 0, 15, seed);
      ScalarImage shifted = CELLS.moved(shift).on(GRID, HEAVY_NOISE, seed + 1);
      if (prepared.place(shifted, still, Workers.SERIAL).orElse(null)
          instanceof AffineTransform found) {
        assertEquals(0, Trials.error(shift, found, GRID), 0.4);
        placed++;
      }
      ScalarImage turned =
          CELLS.moved(Trials.motion(GRID, 1.5, 0, seed)).on(GRID, HEAVY_NOISE, seed + 1);
      assertEquals(Optional.empty(), prepared.place(turned, still, Workers.SERIAL));
    }
    assertTrue(placed > 4, placed + " of 8");
  }

  @Test
  void leavesToTheFullVerdictWhatItCannotConfirm() {
    Phantom lattice = new Phantom(x -> Math.sin(x[0] / 2) + Math.sin(x[1] / 2));
    Phantom torn = new Phantom(x -> CELLS.at(x[0] + (x[1] > 90 ? 3 : 0), x[1]));
    assertEquals(Optional.empty(), place(REFERENCE, Phantom.blobs(2, 200, -25, 175, 2.5, 2), true));
    assertEquals(Optional.empty(), place(REFERENCE, new Phantom(_ -> 0), true));
    assertEquals(
        Optional.empty(), place(REFERENCE, CELLS.moved(Trials.motion(GRID, 1.5, 0, 1)), false));
    assertEquals(Optional.empty(), place(REFERENCE, torn, true));
    assertEquals(Optional.empty(), place(lattice.on(GRID), lattice, false));
  }
}
