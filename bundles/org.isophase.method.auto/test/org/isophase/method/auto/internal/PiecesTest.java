package org.isophase.method.auto.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

class PiecesTest {
  private static final Grid SLIDE = Grid.of(240, 160);
  private static final double[] LEFT = {65, 80};
  private static final double[] RIGHT = {180, 70};
  private static final Phantom TEXTURE = Phantom.blobs(2, 1500, 0, 240, 1.8, 1);

  private static Phantom piece(double[] centre, double radius) {
    return new Phantom(
        point ->
            Vectors.distance(point, centre) < radius
                ? 0.6 + 0.3 * Math.tanh(TEXTURE.at(point))
                : 0);
  }

  private static Optional<DisplacementField> start(AffineTransform ofRight) {
    Phantom left = piece(LEFT, 50);
    Phantom right = piece(RIGHT, 35);
    Phantom moved = right.moved(ofRight);
    return Pieces.start(
        Trials.request(
            new Phantom(point -> left.at(point) + right.at(point)).on(SLIDE, 0.005, 1),
            new Phantom(point -> left.at(point) + moved.at(point)).on(SLIDE, 0.005, 2),
            Model.DEFORMABLE),
        Monitor.NONE);
  }

  @Test
  void eachPieceStartsFromItsOwnPose() {
    AffineTransform truth = Rotations.of(0.7).taking(RIGHT, new double[] {188, 98});
    DisplacementField field = start(truth).orElseThrow();
    assertArrayEquals(new double[] {40, 60}, field.apply(40, 60), 0.3);
    assertArrayEquals(truth.apply(195, 60), field.apply(195, 60), 0.5);
  }

  @Test
  void piecesThatLieAlikeNeedNoField() {
    assertTrue(start(AffineTransform.identity(2)).isEmpty());
  }
}
