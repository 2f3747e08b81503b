package org.example.centroid;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

class CentroidMethodTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return new CentroidMethod();
  }

  @Override
  protected double tolerance() {
    return 0.05;
  }
}
