package org.isophase.method.hosvd.internal;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

class HosvdContractTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return new HosvdMethod();
  }
}
