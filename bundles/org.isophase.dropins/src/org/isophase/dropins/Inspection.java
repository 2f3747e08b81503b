package org.isophase.dropins;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isophase.api.RegistrationService;
import org.isophase.api.format.FileFormat;
import org.isophase.results.job.Job;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;

/** Tries the services of a newly started bundle, so that a broken one harms no other. */
final class Inspection {
  /** The header by which a bundle adds to the workbench's window. */
  static final String MODEL_FRAGMENT = "Model-Fragment";

  private final BundleContext context;

  /** The ids of the methods and of the jobs, each behind the word for its kind. */
  private final Set<String> ids = new HashSet<>();

  /**
   * Notes the present methods and jobs. That also binds {@code auto} to its parts before a stranger
   * comes.
   */
  Inspection(BundleContext context) {
    this.context = context;
    all(RegistrationService.class)
        .forEach(method -> ids.add("method " + method.description().id()));
    all(Job.class).forEach(job -> ids.add("job " + job.description().id()));
  }

  /** What is wrong with a bundle, as a lower-case clause; empty if nothing is. */
  Optional<String> fault(Bundle bundle) {
    Set<String> taken = new HashSet<>(ids);
    try {
      for (ServiceReference<?> reference : services(bundle)) {
        switch (context.getService(reference)) {
          case null -> {
            return Optional.of(componentFault(bundle).orElse("its service cannot be made"));
          }
          case RegistrationService method
              when !taken.add("method " + method.description().id()) -> {
            return Optional.of("another method has the id '" + method.description().id() + "'");
          }
          case Job job when !taken.add("job " + job.description().id()) -> {
            return Optional.of("another job has the id '" + job.description().id() + "'");
          }
          case FileFormat format when format.name().isBlank() || format.extensions().isEmpty() -> {
            return Optional.of("its format has no name or no extension");
          }
          default -> {}
        }
      }
    } catch (RuntimeException | LinkageError | AssertionError e) {
      return Optional.of("its service cannot describe itself (" + e + ")");
    }
    Optional<String> fault = componentFault(bundle);
    if (fault.isEmpty()
        && services(bundle).isEmpty()
        && bundle.getHeaders("").get("Export-Package") == null
        && bundle.getHeaders("").get(MODEL_FRAGMENT) == null) {
      return Optional.of("it offers no service and no package");
    }
    if (fault.isEmpty()) {
      ids.addAll(taken);
    }
    return fault;
  }

  private Optional<String> componentFault(Bundle bundle) {
    ServiceComponentRuntime runtime = all(ServiceComponentRuntime.class).getFirst();
    for (var component : runtime.getComponentDescriptionDTOs(bundle)) {
      for (ComponentConfigurationDTO state : runtime.getComponentConfigurationDTOs(component)) {
        if (state.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
          String cause =
              state
                  .failure
                  .lines()
                  .filter(line -> !line.startsWith("\t"))
                  .toList()
                  .getLast()
                  .replace("Caused by: ", "");
          return Optional.of(component.name + " cannot be made (" + cause + ")");
        }
        if (state.state == ComponentConfigurationDTO.UNSATISFIED_REFERENCE) {
          return Optional.of(
              component.name + " lacks the service '" + state.unsatisfiedReferences[0].name + "'");
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The launcher's context is the framework's own, whose ordinary look-up misses other bundles'
   * types.
   */
  private <S> List<S> all(Class<S> type) {
    return Stream.of(context.getBundles())
        .flatMap(bundle -> services(bundle).stream())
        .filter(
            service ->
                service.getProperty("objectClass") instanceof String[] types
                    && List.of(types).contains(type.getName()))
        .map(service -> type.cast(context.getService(service)))
        .toList();
  }

  private static List<ServiceReference<?>> services(Bundle bundle) {
    ServiceReference<?>[] services = bundle.getRegisteredServices();
    return services == null ? List.of() : List.of(services);
  }
}
