package org.isophase.method.slice.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationResult;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SliceMethodTest {
  private static final Grid VOLUME = Grid.of(48, 48, 48);
  private static final Grid SLICE =
      new Grid(Shape.of(48, 48, 1), AffineTransform.translation(0, 0, 24));
  private static final Phantom FOLDS = Phantom.blobs(3, 500, 4, 44, 1.6, 1);
  private static final Phantom OUTLINE = Phantom.head(3, 48, 1);
  private static final Phantom HEAD =
      new Phantom(point -> OUTLINE.at(point) * (0.2 + Math.tanh(FOLDS.at(point))));

  private static RegistrationResult place(Phantom slice, Phantom volume)
      throws RegistrationException {
    return new SliceMethod()
        .register(
            Trials.request(slice.on(SLICE, 0.005, 1), volume.on(VOLUME, 0.005, 2), Model.RIGID),
            Monitor.NONE);
  }

  @ParameterizedTest
  @CsvSource({"6, false", "8, true", "110, false"})
  void findsThePlane(double degrees, boolean otherContrast) throws Exception {
    AffineTransform truth = Trials.motion(VOLUME, degrees, 4, 3);
    RegistrationResult found =
        place(HEAD.mapped(value -> otherContrast ? Math.sin(3 * value) : value), HEAD.moved(truth));
    assertEquals(0, Trials.fieldError(truth, found.affine(), SLICE), 0.5);
    assertEquals(List.of(), found.evidence().doubtValues());
  }

  @Test
  void aRodThatLooksTheSameAllAlongIsDoubtful() throws Exception {
    Phantom rod = new Phantom(point -> HEAD.at(point[0], point[1], 24));
    assertEquals(1, place(rod, rod).evidence().doubtValues().size());
  }

  @Test
  void twoVolumesAreRefused() {
    var pair = Trials.request(HEAD.on(VOLUME), HEAD.on(VOLUME), Model.RIGID);
    assertThrows(RegistrationException.class, () -> new SliceMethod().register(pair, Monitor.NONE));
  }
}
