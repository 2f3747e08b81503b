package org.isophase.framework.tests;

import org.isophase.api.RegistrationService;
import org.isophase.testkit.RegistrationContract;

/** The automatic method needs the others, so it takes the contract in a live framework. */
class AutoContractTest extends RegistrationContract {
  @Override
  protected RegistrationService method() {
    return Services.method("auto");
  }
}
