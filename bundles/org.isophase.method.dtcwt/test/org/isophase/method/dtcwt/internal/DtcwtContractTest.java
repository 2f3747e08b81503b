package org.isophase.method.dtcwt.internal;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

class DtcwtContractTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return new DtcwtMethod();
  }
}
