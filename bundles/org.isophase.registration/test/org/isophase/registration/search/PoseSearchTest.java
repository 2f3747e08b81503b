package org.isophase.registration.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.registration.metric.Metrics;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoseSearchTest {
  private static final Grid PICTURE = Grid.of(96, 96);
  private static final Phantom CELLS = Phantom.blobs(2, 500, -90, 190, 2.5, 1);

  private static double error(Sweep sweep, Phantom moving, AffineTransform truth, Model model) {
    var pair =
        Trials.request(CELLS.on(PICTURE, 0.02, 1), moving.moved(truth).on(PICTURE, 0.02, 2), model);
    return Trials.error(
        truth, sweep.search(pair, Monitor.NONE).getFirst().fixedToMoving(), PICTURE);
  }

  @Test
  void edgesFindAnyTurnInAnInvertedContrast() {
    var sweep = new Sweep(Sweep.Feature.EDGES, 48, Sweep.Turns.ALL, Sweep.Scales.NEAR);
    AffineTransform truth = Trials.motion(PICTURE, 130, 12, 1);
    assertEquals(0, error(sweep, CELLS.mapped(value -> -value), truth, Model.RIGID), 4);
  }

  @Test
  void phaseFindsAnOverlapOfAQuarter() {
    var sweep = new Sweep(Sweep.Feature.PHASE, 96, Sweep.Turns.NONE, Sweep.Scales.NONE);
    assertEquals(0, error(sweep, CELLS, AffineTransform.translation(-72, 4), Model.TRANSLATION), 1);
  }

  @Test
  void manyStartsFindATurnedVolume() {
    Grid grid = Grid.of(32, 32, 32);
    AffineTransform truth = Trials.motion(grid, 140, 2, 2);
    var pair = Trials.request(Phantom.head(3, 32, 1), grid, truth, 0.01, Model.RIGID);
    ScoredPose best =
        new MultiStart(Metrics.correlation(), 200).search(pair, Monitor.NONE).getFirst();
    assertEquals(0, Trials.error(truth, best.fixedToMoving(), grid), 0.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void scoreRanksTheTruthFirstAndChanceAsInsignificant(int n) {
    Grid grid = n == 2 ? PICTURE : Grid.of(36, 36, 36);
    Phantom scene = n == 2 ? CELLS : Phantom.blobs(3, 300, -4, 40, 2, 1);
    AffineTransform truth = Trials.motion(grid, 20, 3, 1);
    var scorer =
        new PoseScorer(Trials.request(scene, grid, truth, 0.02, Model.RIGID), Workers.SERIAL);
    PoseScore right = scorer.of(truth);
    PoseScore near = scorer.of(Trials.motion(grid, 0, 1, 2).then(truth));
    PoseScore far = scorer.of(Trials.motion(grid, 90, 5, 3));
    assertTrue(right.isCertain());
    assertTrue(right.value() > near.value() && near.value() > far.value());
    assertTrue(right.leadOver(near) > PoseScore.CLEAR_LEAD);
    assertFalse(far.isSignificant());
  }
}
