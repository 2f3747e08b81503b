package org.isophase.workbench.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.swt.SWTError;
import org.eclipse.swt.widgets.Display;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.dropins.DropinFolders;
import org.isophase.dropins.Dropins;
import org.isophase.engine.Engine;
import org.isophase.results.job.Desktop;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Workspace;
import org.isophase.workbench.internal.api.LiveWorkspace;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Changes;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.FieldNames;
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

  private final Engine engine;

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  private final List<Job> jobs = new CopyOnWriteArrayList<>();

  /** Called by Declarative Services. */
  @Activate
  public WorkbenchComponent(BundleContext context, @Reference Engine engine) {
    this.engine = engine;
    this.context = context;
  }

  @Override
  public void show(List<Path> files, Workers workers) throws InputException {
    Display display = openDisplay();
    Changes changes = new Changes();
    Tasks tasks =
        new Tasks(
            JobContext.of(engine, Monitor.of(workers), FieldNames.WORDING), changes::announce);
    var work = new OpenWork(changes, tasks);
    var installed = new Installed(jobs, new Dropins(context, DropinFolders.standard()), tasks);
    var appearance = new Appearance(changes);
    // Parts get these by injection, which looks in the service registry.
    context.registerService(OpenWork.class, work, null);
    context.registerService(Tasks.class, tasks, null);
    context.registerService(Installed.class, installed, null);
    context.registerService(Appearance.class, appearance, null);
    context.registerService(Lifecycle.FirstFiles.class, new Lifecycle.FirstFiles(files), null);
    context.registerService(
        Workspace.class, new LiveWorkspace(work, tasks, installed, appearance), null);
    SavedLayout layout = new SavedLayout(context);
    layout.restore();
    context.registerService(SavedLayout.class, layout, null);
    context.addServiceListener(_ -> changes.announce());
    context.addBundleListener(_ -> changes.announce());
    appearance.preferences().theme().apply(display);
    try {
      MainThread.runApplication(context);
      layout.keep();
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
