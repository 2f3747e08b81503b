package org.isophase.results.job;

import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ProviderType;

/** The workbench, as a service that the command line can do without. */
@ProviderType
public interface Desktop {
  /** Shows a window with these images, or this project, and returns when the user has closed it. */
  void show(List<Path> files, Workers workers) throws InputException;
}
