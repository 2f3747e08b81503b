package org.isophase.workbench.internal.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Widget;
import org.isophase.dropins.Dropins;
import org.isophase.results.job.Job;
import org.isophase.results.project.Run;
import org.isophase.results.project.Start;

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
  private Viewing viewing = new Viewing(document);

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

  /** Turns to another project. */
  public void show(Document other) {
    boolean scrolled = viewing.frame() > 0;
    document = other;
    viewing = new Viewing(other);
    // An image that stays open still shows the frame that it showed.
    if (scrolled) {
      viewing.setFrame(0, tasks.session().workers());
    }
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
        .or(() -> document.ground().map(Side::name))
        .ifPresent(name -> parts.add((document.isUnsaved() ? "*" : "") + name));
    tasks.running().or(() -> viewing.run().map(Run::verdict)).ifPresent(parts::add);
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
            watchers.forEach(Runnable::run);
          });
    }
  }
}
