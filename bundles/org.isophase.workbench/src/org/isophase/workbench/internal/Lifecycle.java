package org.isophase.workbench.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.e4.core.contexts.IEclipseContext;
import org.eclipse.e4.core.services.events.IEventBroker;
import org.eclipse.e4.ui.model.application.MApplication;
import org.eclipse.e4.ui.model.application.ui.basic.MWindow;
import org.eclipse.e4.ui.workbench.IWorkbench;
import org.eclipse.e4.ui.workbench.UIEvents;
import org.eclipse.e4.ui.workbench.lifecycle.ProcessAdditions;
import org.eclipse.e4.ui.workbench.modeling.IWindowCloseHandler;
import org.eclipse.swt.dnd.DND;
import org.eclipse.swt.dnd.DropTarget;
import org.eclipse.swt.dnd.FileTransfer;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Shell;
import org.isophase.workbench.internal.actions.LandmarkActions;
import org.isophase.workbench.internal.actions.OpenActions;
import org.isophase.workbench.internal.actions.ProjectActions;
import org.isophase.workbench.internal.actions.Recovery;
import org.isophase.workbench.internal.commands.Commands;
import org.isophase.workbench.internal.commands.SideViews;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.viewer.FrameMeter;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Gives the window its title and commands, and guards its closing. */
public final class Lifecycle {
  /** What the command line has named. */
  public record FirstFiles(List<Path> paths) {}

  /** Called by Eclipse before the window exists. */
  @ProcessAdditions
  public void prepare(
      MApplication application,
      IEventBroker events,
      OpenWork work,
      Tasks tasks,
      Installed installed,
      Appearance appearance,
      SavedLayout layout,
      FirstFiles first) {
    MWindow window = application.getChildren().getFirst();
    Rectangle screen = Display.getDefault().getPrimaryMonitor().getClientArea();
    // A saved window has a size, but its screen may have been another.
    if (window.getWidth() <= 0
        || !Display.getDefault()
            .getBounds()
            .contains(
                window.getX() + window.getWidth() / 2, window.getY() + window.getHeight() / 2)) {
      window.setX(screen.x);
      window.setY(screen.y);
      window.setWidth(Math.min(screen.width, Math.max(1280, screen.width * 4 / 5)));
      window.setHeight(Math.min(screen.height, Math.max(800, screen.height * 4 / 5)));
    }
    events.subscribe(
        UIEvents.UILifeCycle.APP_STARTUP_COMPLETE,
        _ -> attach(application, work, tasks, installed, appearance, layout, first));
  }

  private static void attach(
      MApplication application,
      OpenWork work,
      Tasks tasks,
      Installed installed,
      Appearance appearance,
      SavedLayout layout,
      FirstFiles first) {
    MWindow window = application.getChildren().getFirst();
    Shell shell = (Shell) window.getWidget();
    Display display = shell.getDisplay();
    IEclipseContext context = window.getContext();
    SideViews sideViews = new SideViews(window, work);
    Recovery recovery = new Recovery(work, tasks, shell);
    Runnable close =
        () -> {
          // The saved layout would not know what to bring back.
          sideViews.show();
          recovery.close();
          Objects.requireNonNull(context.get(IWorkbench.class)).close();
        };
    Runnable quit = () -> new ProjectActions(work, tasks).afterAsking(close);
    context.set(
        IWindowCloseHandler.class,
        _ -> {
          display.asyncExec(quit);
          return false;
        });
    display.setRuntimeExceptionHandler(Dialogs::failure);
    new Commands(
        application,
        work,
        tasks,
        installed,
        appearance,
        sideViews,
        quit,
        () -> {
          layout.forget();
          tasks.say("The next window will have the standard layout.");
        });
    new FrontParts(application, work);
    DropTarget target = new DropTarget(shell, DND.DROP_COPY | DND.DROP_MOVE | DND.DROP_DEFAULT);
    target.setTransfer(FileTransfer.getInstance());
    // After a move, a file manager would delete the files.
    for (int kind : new int[] {DND.DragEnter, DND.DragOperationChanged, DND.DropAccept}) {
      target.addListener(kind, event -> event.detail = DND.DROP_COPY);
    }
    target.addListener(
        DND.Drop,
        event -> {
          if (event.data instanceof String[] names) {
            display.asyncExec(
                () ->
                    new OpenActions(work, tasks, installed)
                        .open(Stream.of(names).map(Path::of).toList()));
          }
        });
    work.changes()
        .watch(
            shell,
            () -> {
              window.setLabel(work.title());
              appearance.preferences().theme().apply(display);
            });
    display.asyncExec(
        () -> recovery.offer(() -> new OpenActions(work, tasks, installed).open(first.paths())));
    if (System.getProperty("isophase.measure") instanceof String what) {
      measure(what, shell, new LandmarkActions(work, tasks, installed), close);
    }
  }

  /**
   * For the benchmark: prints the rate of {@code scrolling} or {@code warping} what opens, and
   * ends.
   */
  private static void measure(String what, Shell shell, LandmarkActions landmarks, Runnable close) {
    OpenWork work = landmarks.work();
    Consumer<String> told =
        rate -> {
          System.out.println(rate);
          shell.getDisplay().asyncExec(close);
        };
    AtomicBoolean started = new AtomicBoolean();
    work.changes()
        .watch(
            shell,
            () -> {
              if (work.document().ground().isPresent() && !started.getAndSet(true)) {
                if (what.equals("warping")) {
                  FrameMeter.warp(landmarks, told);
                } else {
                  FrameMeter.scroll(work, told);
                }
              }
            });
  }
}
