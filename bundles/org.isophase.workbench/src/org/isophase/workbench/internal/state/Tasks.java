package org.isophase.workbench.internal.state;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.swt.widgets.Display;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Work in the background, one piece at a time. Its outcome arrives on the window's thread. */
public final class Tasks {
  private final JobContext base;

  /** Those of work that has led on to other work wait for the end of that. */
  private final Set<String> heldWarnings = new LinkedHashSet<>();

  private final Runnable changed;
  private Optional<Task> current = Optional.empty();
  private String message = "";

  /**
   * A piece of work.
   *
   * @param <T> what it makes
   */
  @FunctionalInterface
  public interface Work<T> {
    /** Runs off the window's thread. */
    T run(JobContext session) throws InputException;
  }

  private static final class Task {
    private final String name;
    private final boolean cancellable;
    private volatile boolean cancelled;
    private volatile double done;
    private volatile String activity = "";

    Task(String name, boolean cancellable) {
      this.name = name;
      this.cancellable = cancellable;
    }
  }

  /** All work runs with this context's engine and threads, and tells of each change. */
  public Tasks(JobContext base, Runnable changed) {
    this.changed = changed;
    this.base = base;
  }

  /** The installed services and the threads. */
  public JobContext session() {
    return base;
  }

  /** Starts work, unless other work is running. Returns whether it did. */
  public <T> boolean start(String name, boolean cancellable, Work<T> work, Consumer<T> success) {
    if (isBusy()) {
      Dialogs.inform(status() + " Wait for that, or cancel it.");
      return false;
    }
    Task task = new Task(name, cancellable);
    current = Optional.of(task);
    Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());

    Monitor monitor =
        new Monitor(
            base.workers().cancelledWhen(() -> task.cancelled),
            (done, activity) -> {
              task.done = Math.max(task.done, done);
              task.activity = activity;
              changed.run();
            });
    JobContext session = base.withMonitor(monitor.withWarnings(warnings::add));
    Display display = Display.getCurrent();
    Thread.ofPlatform()
        .daemon()
        .name("isophase-task")
        .start(
            () -> {
              Runnable outcome = attempt(work, session, success);
              if (!task.cancelled) {
                display.asyncExec(() -> finish(task, List.copyOf(warnings), outcome));
              }
            });
    changed.run();
    return true;
  }

  /** Frees the window at once, even from a method that never looks whether it should stop. */
  public void cancel() {
    if (canCancel()) {
      stop();
      say("Cancelled.");
    }
  }

  /** Drops whatever is running. */
  public void stop() {
    current.ifPresent(task -> task.cancelled = true);
    current = Optional.empty();
    heldWarnings.clear();
  }

  /** Whether work is running. */
  public boolean isBusy() {
    return current.isPresent();
  }

  /** Whether work is running that may be dropped halfway. */
  public boolean canCancel() {
    return current.filter(task -> task.cancellable).isPresent();
  }

  /** The share of the running work that is done. */
  public double progress() {
    return current.map(task -> task.done).orElse(0.0);
  }

  /** The name of the running work. */
  public Optional<String> running() {
    return current.map(task -> task.name);
  }

  /** What is happening, or what last happened. */
  public String status() {
    return current
        .map(task -> task.name + (task.activity.isEmpty() ? "" : ": " + task.activity) + "…")
        .orElse(message);
  }

  /** Shows a message until the next one. */
  public void say(String text) {
    message = text;
    changed.run();
  }

  private static <T> Runnable attempt(Work<T> work, JobContext session, Consumer<T> success) {
    try {
      T made = work.run(session);
      return () -> success.accept(made);
    } catch (InputException | RuntimeException | Error e) {
      return () -> Dialogs.failure(e);
    }
  }

  private void finish(Task task, List<String> warnings, Runnable outcome) {
    if (!task.cancelled) {
      current = Optional.empty();
      heldWarnings.addAll(warnings);
      say("");
      outcome.run();
      if (!isBusy() && !heldWarnings.isEmpty()) {
        say((message + " Warning: " + String.join("\n", heldWarnings)).strip());
        heldWarnings.clear();
      }
      changed.run();
    }
  }
}
