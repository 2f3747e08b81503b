package org.isophase.engine.internal;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isophase.api.RegistrationService;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Engine;
import org.isophase.engine.Formats;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * The engine as an OSGi service. It follows the registry, so drop-ins come and go while it lives.
 */
@Component(name = "org.isophase.engine", service = Engine.class)
public final class RegistryEngine extends AbstractEngine {
  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<RegistrationService> methods = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<ImageFormat> images = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<TransformFormat> transforms = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<PointFormat> points = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<GeometryFormat> geometries = new CopyOnWriteArrayList<>();

  @Override
  Methods installed() {
    return new Methods(oursFirst(methods));
  }

  @Override
  public Formats formats() {
    return new InstalledFormats(
        oursFirst(images), oursFirst(transforms), oursFirst(points), oursFirst(geometries));
  }
}
