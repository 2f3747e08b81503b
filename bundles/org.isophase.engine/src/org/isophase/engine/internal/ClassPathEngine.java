package org.isophase.engine.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.isophase.api.RegistrationService;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Formats;
import org.jspecify.annotations.NonNull;

/** The engine of a plain program, with the services that {@link ServiceLoader} finds. */
public final class ClassPathEngine extends AbstractEngine {
  private final Methods methods = new Methods(found(RegistrationService.class));
  private final Formats formats =
      new InstalledFormats(
          found(ImageFormat.class),
          found(TransformFormat.class),
          found(PointFormat.class),
          found(GeometryFormat.class));

  @Override
  Methods installed() {
    return methods;
  }

  @Override
  public Formats formats() {
    return formats;
  }

  private static <S extends @NonNull Object> List<S> found(Class<S> type) {
    List<S> services = new ArrayList<>();
    ServiceLoader.load(type).forEach(services::add);
    return oursFirst(services);
  }
}
