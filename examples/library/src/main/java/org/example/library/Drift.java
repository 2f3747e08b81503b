package org.example.library;

import java.util.ServiceLoader;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationService;
import org.isophase.api.Scan;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** The shift between two pictures that a program holds as arrays. */
public final class Drift {
  private Drift() {}

  /** How far the scene has moved from the first picture to the second, in pixels. */
  public static double[] between(float[] first, float[] second, int width)
      throws RegistrationException {
    RegistrationService hosvd =
        ServiceLoader.load(RegistrationService.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(method -> method.description().id().equals("hosvd"))
            .findFirst()
            .orElseThrow();
    Grid grid = Grid.of(width, first.length / width);
    try (Workers workers = Workers.of(2)) {
      Scan fixed = Scan.of(new ScalarImage(grid, first), workers);
      Scan moving = Scan.of(new ScalarImage(grid, second), workers);
      return hosvd
          .register(RegistrationRequest.of(fixed, moving, Model.TRANSLATION), Monitor.of(workers))
          .affine()
          .offset();
    }
  }
}
