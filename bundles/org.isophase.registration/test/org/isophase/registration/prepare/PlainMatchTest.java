package org.isophase.registration.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.PlainPose;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

class PlainMatchTest {
  private static final Grid GRID = Grid.of(128, 128);
  private static final Phantom CELLS = Phantom.blobs(2, 120, -10, 138, 3.5, 1);
  private static final AffineTransform SHIFT = AffineTransform.translation(4.3, -3.6);

  private static RegistrationRequest pair(Phantom fixed, Phantom moving, Model model) {
    return Trials.request(fixed.on(GRID, 0.005, 1), moving.on(GRID, 0.005, 2), model);
  }

  private static Optional<PlainPose> plain(RegistrationRequest pair) {
    return Preparation.forSearch(pair, _ -> {}, Workers.SERIAL).plainPose();
  }

  private static Phantom sum(Phantom a, Phantom b) {
    return new Phantom(x -> a.at(x) + b.at(x));
  }

  @Test
  void anEasyPairIsPlacedInEveryLinearModelAndEitherOrder() {
    for (Model model :
        new Model[] {Model.TRANSLATION, Model.RIGID, Model.SIMILARITY, Model.AFFINE}) {
      AffineTransform truth = model == Model.TRANSLATION ? SHIFT : Trials.motion(GRID, 3, 5, 1);
      RegistrationRequest pair = pair(CELLS, CELLS.moved(truth), model);
      AffineTransform found = plain(pair).orElseThrow().fixedToMoving();
      assertEquals(0, Trials.error(truth, found, GRID), 0.02, model::toString);
      AffineTransform back = plain(pair.reversed()).orElseThrow().fixedToMoving();
      assertEquals(0, Trials.error(found.inverse(), back, GRID), 1e-9);
    }
  }

  @Test
  void thePoseHoldsOnlyForTheRequestThatItWasFoundFor() {
    RegistrationRequest pair = pair(CELLS, CELLS.moved(SHIFT), Model.TRANSLATION);
    RegistrationRequest prepared = Preparation.forSearch(pair, _ -> {}, Workers.SERIAL);
    assertTrue(prepared.withInitial(SHIFT).plainPose().isEmpty());
    assertTrue(prepared.withModel(Model.RIGID).plainPose().isEmpty());
    assertTrue(plain(pair.withIntent(Intent.REFINE)).isEmpty());
  }

  @Test
  void patternThatStandsStillIsNotPlain() {
    Phantom faint = Phantom.blobs(2, 120, -10, 138, 2, 2).mapped(value -> value / 30);
    assertTrue(
        plain(pair(sum(CELLS, faint), sum(CELLS, faint.moved(SHIFT)), Model.RIGID)).isEmpty());
  }

  @Test
  void latticeUnderVignetteIsNotPlain() {
    Phantom vignette = new Phantom(x -> -Math.pow(Vectors.distance(x, GRID.centre()) / 50, 2));
    for (double period : new double[] {4.1, 7, 13.7, 17.4, 30}) {
      double k = 2 * Math.PI / period;
      Phantom lattice =
          new Phantom(x -> Math.pow((1 + Math.cos(k * x[0])) * (1 + Math.cos(k * x[1])) / 4, 4));
      RegistrationRequest pair =
          pair(sum(lattice, vignette), sum(lattice.moved(SHIFT), vignette), Model.RIGID);
      assertTrue(plain(pair).isEmpty(), () -> "period " + period);
    }
  }

  @Test
  void bandsThatMoveNearlyAsTheSpecimenAreNotPlain() {
    Phantom bands = new Phantom(x -> 4 * CELLS.at(x[0], 64) + 4 * CELLS.at(x[0], 20));
    Phantom moving = sum(CELLS.moved(SHIFT), bands.moved(AffineTransform.translation(4.8, 0)));
    assertTrue(plain(pair(sum(CELLS, bands), moving, Model.TRANSLATION)).isEmpty());
  }

  @Test
  void discThatIsTurnedWithinItsOutlineIsNotPlain() {
    Phantom disc =
        new Phantom(
            x -> (1 + CELLS.at(x) / 30) / (1 + Math.exp(Vectors.distance(x, GRID.centre()) - 45)));
    AffineTransform turn = Rotations.of(2).taking(GRID.centre(), SHIFT.apply(GRID.centre()));
    assertTrue(plain(pair(disc, disc.moved(turn), Model.RIGID)).isEmpty());
  }
}
