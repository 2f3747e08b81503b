package org.isophase.format.nifti.internal;

import org.isophase.api.format.TransformFormat;
import org.osgi.service.component.annotations.Component;

/** A field that the user says holds offsets in LPS. */
@Component(name = "org.isophase.format.nifti.lpsoffsets", service = TransformFormat.class)
public final class LpsOffsetsFormat extends StatedField {
  /** Makes the service. */
  public LpsOffsetsFormat() {
    super("NIfTI field", "lps-offsets", Convention.LPS_OFFSETS);
  }
}
