package org.isophase.method.axes.internal;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

class AxesContractTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return new AxesMethod();
  }
}
