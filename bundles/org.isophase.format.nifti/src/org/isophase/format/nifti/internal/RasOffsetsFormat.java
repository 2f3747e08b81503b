package org.isophase.format.nifti.internal;

import org.isophase.api.format.TransformFormat;
import org.osgi.service.component.annotations.Component;

/** A field that the user says holds offsets in RAS. */
@Component(name = "org.isophase.format.nifti.rasoffsets", service = TransformFormat.class)
public final class RasOffsetsFormat extends StatedField {
  /** Makes the service. */
  public RasOffsetsFormat() {
    super("NIfTI field", "ras-offsets", Convention.RAS_OFFSETS);
  }
}
