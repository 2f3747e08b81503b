package org.isophase.workbench.internal.api;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.eclipse.swt.widgets.Widget;
import org.isophase.workbench.CohortRow;
import org.isophase.workbench.FinishedRun;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Listing;
import org.isophase.workbench.NextRun;
import org.isophase.workbench.OpenImage;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.isophase.workbench.Tool;
import org.isophase.workbench.Workspace;
import org.isophase.workbench.internal.actions.LandmarkActions;
import org.isophase.workbench.internal.actions.OpenActions;
import org.isophase.workbench.internal.actions.ReviewActions;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Reviewing;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;

/** The window as views and drop-ins see it. */
public record LiveWorkspace(OpenWork work, Tasks tasks, Installed installed, Appearance appearance)
    implements Workspace {
  @Override
  public void watch(Widget owner, Runnable refresh) {
    AtomicBoolean failed = new AtomicBoolean();
    work.changes()
        .watch(
            owner,
            () -> {
              try {
                if (!failed.get()) {
                  refresh.run();
                }
              } catch (RuntimeException | LinkageError e) {
                failed.set(true);
                say("A view has failed, and is no longer kept up to date (" + e + ").");
              }
            });
  }

  @Override
  public Sight sight() {
    return work.sight();
  }

  @Override
  public Optional<OpenImage> image(Role role) {
    return work.document().side(role).map(side -> new LiveImage(work, role, side));
  }

  @Override
  public NextRun nextRun() {
    return new LiveNextRun(work, tasks, installed);
  }

  @Override
  public Listing<FinishedRun> runs() {
    Supplier<List<Run>> runs = () -> work.document().runs();
    return new LiveListing<>(
        () -> runs.get().stream().<FinishedRun>map(LiveRun::new).toList(),
        () -> work.viewing().run().stream().mapToInt(runs.get()::indexOf).findFirst(),
        i -> work.changes().make(() -> work.viewing().select(Optional.of(runs.get().get(i)))));
  }

  @Override
  public Listing<CohortRow> cohort() {
    return new LiveListing<>(
        () -> List.copyOf(work.reviewing().map(at -> at.review().rows()).orElse(List.of())),
        () -> work.reviewing().stream().mapToInt(Reviewing::index).findFirst(),
        new ReviewActions(work, tasks)::select);
  }

  @Override
  public Listing<Landmark> landmarks() {
    var actions = new LandmarkActions(work, tasks, installed);
    return new LiveListing<>(actions::all, () -> work.viewing().landmark(), actions::show);
  }

  @Override
  public void hold(Tool tool) {
    if (tool.views() != Tool.Views.UNCHANGED && !work.document().isComplete()) {
      throw new IllegalStateException("This tool needs two open images");
    }
    var guarded =
        new GuardedTool(
            tool,
            fault -> {
              putAway(tool);
              say("A tool has failed, and is put away (" + fault + ").");
            });
    work.changes().make(() -> work.viewing().setTool(Optional.of(guarded)));
  }

  @Override
  public boolean putAway(Tool tool) {
    boolean held =
        work.viewing().tool().orElse(null) instanceof GuardedTool guarded
            && guarded.own().equals(tool);
    if (held) {
      work.changes().make(() -> work.viewing().setTool(Optional.empty()));
    }
    return held;
  }

  @Override
  public void open(List<Path> files) {
    new OpenActions(work, tasks, installed).open(List.copyOf(files));
  }

  @Override
  public void goTo(double... point) {
    work.changes().make(() -> work.viewing().camera().goTo(Arrays.copyOf(point, 3)));
  }

  @Override
  public void goToFrame(int frame) {
    Viewing viewing = work.viewing();
    viewing.setPlaying(false);
    work.changes().make(() -> viewing.setFrame(Math.clamp(frame, 0, viewing.frames() - 1)));
  }

  @Override
  public void show(Overlay overlay) {
    appearance.setShown(overlay, true);
  }

  @Override
  public boolean hide(Overlay overlay) {
    return appearance.setShown(overlay, false);
  }

  @Override
  public void say(String message) {
    tasks.say(message);
  }

  private record LiveListing<R>(
      Supplier<List<R>> all, Supplier<OptionalInt> chosen, IntConsumer choose)
      implements Listing<R> {
    @Override
    public List<R> rows() {
      return all.get();
    }

    @Override
    public OptionalInt selected() {
      return chosen.get();
    }

    @Override
    public void select(int index) {
      choose.accept(Objects.checkIndex(index, rows().size()));
    }
  }
}
