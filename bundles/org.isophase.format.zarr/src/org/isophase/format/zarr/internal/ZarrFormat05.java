package org.isophase.format.zarr.internal;

import org.isophase.api.format.ImageFormat;
import org.osgi.service.component.annotations.Component;

/**
 * Writes OME-Zarr 0.5 for those who ask for it by its id. The first format of two gets every file.
 */
@Component(name = "org.isophase.format.zarr.sharded", service = ImageFormat.class)
public final class ZarrFormat05 extends ZarrFormat {
  @Override
  boolean isSharded() {
    return true;
  }

  /** Makes the service. */
  public ZarrFormat05() {
    super("OME-Zarr 0.5", "ome-zarr-0.5");
  }
}
