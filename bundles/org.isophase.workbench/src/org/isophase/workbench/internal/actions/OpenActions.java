package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.isophase.api.format.InputException;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.stored.BigWarpFile;
import org.isophase.workbench.internal.stored.Review;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Tells what a file or a folder is, and opens it as that. */
public record OpenActions(OpenWork work, Tasks tasks, Installed installed) {
  private static final Set<String> RESULT_FILES =
      Set.of(ResultFolder.SUMMARY, ResultFolder.REPORT, "summary.csv", Review.FILE);

  /** Asks for one file or two. */
  public void choose() {
    open(Dialogs.open("Open files", "*", true));
  }

  /** Asks for a folder. */
  public void chooseFolder() {
    Dialogs.folder("Open a folder").ifPresent(folder -> open(List.of(folder)));
  }

  /** Opens a fixed and a moving image, or any one thing. */
  public void open(List<Path> files) {
    if (files.size() > 2) {
      Dialogs.inform(
          "That is "
              + files.size()
              + " files. Open a fixed and a moving image, or the folder of a series or of tiles.");
    } else if (files.size() == 2) {
      new ImageActions(work, tasks, installed).openPair(files);
    } else if (files.size() == 1) {
      open(files.getFirst().toAbsolutePath().normalize());
    }
  }

  private void open(Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    Path folder = RESULT_FILES.contains(name) ? path.getParent() : path;
    if (ProjectActions.isProject(path)) {
      new ProjectActions(work, tasks).open(path);
    } else if (ResultActions.isResult(folder)) {
      new ResultActions(work, tasks).open(folder, () -> {});
    } else if (name.startsWith("tileconfiguration") && name.endsWith(".txt")) {
      offer("stitch", path);
    } else if (name.endsWith(".csv") && BigWarpFile.recognises(path)) {
      if (work.document().isComplete()) {
        new LandmarkActions(work, tasks, installed).openBigWarp(path);
      } else {
        Dialogs.inform(path + " holds BigWarp's landmarks. Open their two images first.");
      }
    } else if (name.endsWith(".csv")) {
      offer("batch", path);
    } else if (Files.isDirectory(path)) {
      tasks.start(
          ProjectActions.OPENING,
          true,
          session -> countImages(path, session),
          count -> openFolder(path, count));
    } else {
      new ImageActions(work, tasks, installed).openOne(path);
    }
  }

  /** A folder that is refused as a series may still be one image, or else gets its own refusal. */
  private static int countImages(Path folder, JobContext session) {
    try {
      return session.formats().findSeries(folder).files().size();
    } catch (InputException _) {
      return 1;
    }
  }

  private void openFolder(Path folder, int images) {
    if (images == 1) {
      new ImageActions(work, tasks, installed).openOne(folder);
      return;
    }
    int answer =
        installed.job("stitch").isEmpty()
            ? 0
            : Dialogs.offer(
                folder + " holds " + images + " images. What are they?",
                List.of("&Frames of a series", "&Tiles to stitch"));
    if (answer == 0) {
      new ImageActions(work, tasks, installed)
          .openAlone(folder, session -> Side.readSeries(folder, Optional.empty(), session));
    } else if (answer == 1) {
      offer("stitch", folder);
    }
  }

  private void offer(String job, Path input) {
    installed
        .job(job)
        .ifPresentOrElse(
            found -> new JobActions(work, tasks, installed).ask(found, List.of(input)),
            () -> new ImageActions(work, tasks, installed).openOne(input));
  }
}
