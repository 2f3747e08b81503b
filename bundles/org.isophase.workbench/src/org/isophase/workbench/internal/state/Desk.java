package org.isophase.workbench.internal.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Widget;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.dropins.Dropins;
import org.isophase.engine.Procedure;
import org.isophase.results.job.Job;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.widgets.FieldNames;

/** Everything that the parts of the window share. After any change, each part looks again. */
public final class Desk {
  private final Display display = Display.getDefault();
  private final Tasks tasks;
  private final List<Job> jobs;
  private final Dropins dropins;
  private final List<Path> firstFiles;
  private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
  private final AtomicBoolean pending = new AtomicBoolean();
  private final Choice choice = new Choice();
  private Document document = new Document(Map.of());
  private Viewing viewing = new Viewing(document, Workers.SERIAL);
  private final Set<Overlay> overlays = new LinkedHashSet<>();
  private int overlayChanges;
  private List<MethodDescription> methods = List.of();
  private Preferences preferences = Preferences.load();
  private Optional<Reviewing> reviewing = Optional.empty();

  /** An empty desk, and the files that the command line named. */
  public Desk(Tasks tasks, List<Job> jobs, Dropins dropins, List<Path> firstFiles) {
    this.jobs = jobs;
    this.tasks = tasks;
    this.dropins = dropins;
    this.firstFiles = firstFiles;
    tasks.onChange(this::changed);
  }

  /** The work in the background. */
  public Tasks tasks() {
    return tasks;
  }

  /** The jobs that are installed now, by their titles. */
  public List<Job> jobs() {
    return jobs.stream().sorted(Comparator.comparing(job -> job.description().title())).toList();
  }

  /** The methods that are installed, ordered by id. */
  public List<MethodDescription> methods() {
    // While a bundle is being installed, its service has not been inspected yet.
    if (!tasks.isBusy() || methods.isEmpty()) {
      methods = tasks.session().engine().methods();
    }
    return methods;
  }

  /** The third-party bundles. */
  public Dropins dropins() {
    return dropins;
  }

  /** What to open first. */
  public List<Path> firstFiles() {
    return firstFiles;
  }

  /** The method and settings of the next run. */
  public Choice choice() {
    return choice;
  }

  /** The project. */
  public Document document() {
    return document;
  }

  /** What the views show. */
  public Viewing viewing() {
    return viewing;
  }

  /** The job with an id, if it is installed. */
  public Optional<Job> job(String id) {
    return jobs.stream().filter(job -> job.description().id().equals(id)).findFirst();
  }

  /** What the views show, for drop-ins. */
  public Sight sight() {
    return viewing.sight(viewing.isAfter());
  }

  /** The user's preferences. */
  public Preferences preferences() {
    return preferences;
  }

  /** Changes the preferences, for later windows too. */
  public void setPreferences(Preferences other) {
    preferences = other;
    other.save();
    changed();
  }

  /** The overlays of drop-ins. */
  public List<Overlay> overlays() {
    return List.copyOf(overlays);
  }

  /** Grows whenever one of those must be drawn anew. */
  public int overlayChanges() {
    return overlayChanges;
  }

  /** Shows or hides a drop-in's overlay, and tells whether it was shown. */
  public boolean setShown(Overlay overlay, boolean shown) {
    overlayChanges++;
    changed();
    return shown ? !overlays.add(overlay) : overlays.remove(overlay);
  }

  /** The cohort that is being reviewed. */
  public Optional<Reviewing> reviewing() {
    return reviewing;
  }

  /** Begins a review, or goes on in it. */
  public void setReviewing(Reviewing other) {
    reviewing = Optional.of(other);
    changed();
  }

  /** Turns to another project, which ends a review. */
  public void show(Document other) {
    reviewing = Optional.empty();
    showInReview(other);
  }

  /** Turns to another result of the cohort. */
  public void showInReview(Document other) {
    Viewing earlier = viewing;
    // The methods that a result has brought along were not the user's choice for the next pair.
    if (document.origin().isPresent() && !document.runs().isEmpty()) {
      choice.setProcedure(Procedure.DEFAULT);
    }
    document = other;
    viewing = new Viewing(other, tasks.session().workers());
    viewing.follow(earlier);
    other
        .tiles()
        .forEach(
            tiles ->
                tiles.onArrival(
                    failure -> {
                      failure.ifPresent(
                          cause ->
                              display.asyncExec(
                                  () ->
                                      tasks.say(
                                          "A part stays blurred. "
                                              + (cause.getCause() instanceof InputException refusal
                                                  ? refusal.text(FieldNames.WORDING)
                                                  : cause.getMessage()))));
                      changed();
                    }));
    other.runs().stream()
        .filter(_ -> other.origin().isPresent())
        .forEach(run -> choice.setProcedure(run.recipe().procedure()));
    changed();
  }

  /** Changes the start by hand, and shows it. */
  public void setStart(Start start, boolean separate) {
    document.setStart(start, separate);
    viewing.setAfter(false);
    changed();
  }

  /** The window's title. A star marks unsaved work. */
  public String title() {
    List<String> parts = new ArrayList<>();
    document
        .file()
        .map(file -> String.valueOf(file.getFileName()))
        .or(() -> reviewing.map(at -> at.row().name()))
        .or(
            () ->
                document
                    .origin()
                    .map(origin -> String.valueOf(origin.result().folder().getFileName())))
        .or(() -> document.ground().map(Side::name))
        .ifPresent(name -> parts.add((document.isUnsaved() ? "*" : "") + name));
    tasks
        .running()
        .or(() -> viewing.doubts().map(doubts -> Verdict.of(doubts, Evidence.NONE).word()))
        .ifPresent(parts::add);
    parts.add("Isophase");
    return String.join(" - ", parts);
  }

  /** Has a widget look now, and after every change while it lives. */
  public void watch(Widget widget, Runnable refresh) {
    watchers.add(refresh);
    widget.addListener(SWT.Dispose, _ -> watchers.remove(refresh));
    refresh.run();
  }

  /** Makes a change, and announces it. */
  public void change(Runnable edit) {
    edit.run();
    changed();
  }

  /** Announces a change, from any thread. Announcements in quick succession count as one. */
  public void changed() {
    if (!pending.getAndSet(true) && !display.isDisposed()) {
      display.asyncExec(
          () -> {
            pending.set(false);
            watchers.stream().filter(watchers::contains).forEach(Runnable::run);
          });
    }
  }
}
