package org.isophase.workbench.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.swt.SWTError;
import org.eclipse.swt.widgets.Display;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationService;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.TransformFormat;
import org.isophase.dropins.DropinFolders;
import org.isophase.dropins.Dropins;
import org.isophase.jobs.Desktop;
import org.isophase.jobs.Formats;
import org.isophase.jobs.Methods;
import org.isophase.jobs.Session;
import org.isophase.tensor.Workers;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Tasks;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Follows the service registry while the window is open. It outlives the command that opened it.
 */
@Component(name = "org.isophase.workbench", immediate = true)
public final class WorkbenchComponent implements Desktop {
  private final BundleContext context;

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<RegistrationService> methods = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<ImageFormat> images = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<TransformFormat> transforms = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<PointFormat> points = new CopyOnWriteArrayList<>();

  /** Called by Declarative Services. */
  @Activate
  public WorkbenchComponent(BundleContext context) {
    this.context = context;
  }

  @Override
  public void show(List<Path> files, Workers workers) throws InputException {
    Display display = openDisplay();
    Tasks tasks =
        new Tasks(
            () ->
                new Session(
                    new Methods(methods),
                    new Formats(images, transforms, points),
                    Monitor.of(workers),
                    _ -> {}));
    Desk desk = new Desk(tasks, new Dropins(context, DropinFolders.standard()), files);
    // Parts get the desk by injection, which looks in the service registry.
    context.registerService(Desk.class, desk, null);
    context.addServiceListener(_ -> desk.changed());
    try {
      MainThread.runApplication(context);
    } finally {
      tasks.stop();
      display.dispose();
    }
  }

  private static Display openDisplay() throws InputException {
    try {
      Display.setAppName("Isophase");
      return Display.getDefault();
    } catch (SWTError _) {
      throw new InputException(
          "workbench",
          "there is no display",
          "set DISPLAY, log in with ssh -X, or use 'isophase register'");
    } catch (LinkageError _) {
      throw new InputException(
          "workbench", "the window system's libraries do not load", "on Linux, install GTK 3");
    }
  }
}
