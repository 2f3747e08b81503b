package org.isophase.format.zarr.internal;

import java.util.List;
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

  @Override
  public String name() {
    return "OME-Zarr 0.5";
  }

  @Override
  public List<String> ids() {
    return List.of("ome-zarr-0.5");
  }
}
