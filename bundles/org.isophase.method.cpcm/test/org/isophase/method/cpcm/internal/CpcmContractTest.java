package org.isophase.method.cpcm.internal;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

class CpcmContractTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return new CpcmMethod();
  }
}
