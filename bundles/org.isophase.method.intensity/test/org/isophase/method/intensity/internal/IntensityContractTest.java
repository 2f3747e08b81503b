package org.isophase.method.intensity.internal;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

class IntensityContractTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return new IntensityMethod();
  }
}
