package org.isophase.format.nifti.internal;

import org.isophase.api.format.TransformFormat;
import org.osgi.service.component.annotations.Component;

/** A field that the user says holds positions in RAS. */
@Component(name = "org.isophase.format.nifti.raspositions", service = TransformFormat.class)
public final class RasPositionsFormat extends StatedField {
  /** Makes the service. */
  public RasPositionsFormat() {
    super("NIfTI field", "ras-positions", Convention.RAS_POSITIONS);
  }
}
