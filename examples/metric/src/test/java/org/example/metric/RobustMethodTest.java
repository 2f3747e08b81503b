package org.example.metric;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

class RobustMethodTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return new RobustMethod();
  }
}
