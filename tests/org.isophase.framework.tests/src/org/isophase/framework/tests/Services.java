package org.isophase.framework.tests;

import java.util.List;
import org.isophase.api.RegistrationService;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;

/** The running framework's service registry. */
final class Services {
  private Services() {}

  static <S> List<S> of(Class<S> type) {
    BundleContext context = FrameworkUtil.getBundle(Services.class).getBundleContext();
    try {
      return context.getServiceReferences(type, null).stream().map(context::getService).toList();
    } catch (InvalidSyntaxException e) {
      throw new AssertionError(e);
    }
  }

  static RegistrationService method(String id) {
    return of(RegistrationService.class).stream()
        .filter(service -> service.description().id().equals(id))
        .findFirst()
        .orElseThrow();
  }
}
