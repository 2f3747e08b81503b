package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.swt.program.Program;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Procedure;
import org.isophase.results.ResultFolder;
import org.isophase.results.UserFiles;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Recipe;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.state.Choice;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Makes runs, and does things with the selected one. */
public record RunActions(OpenWork work, Tasks tasks, Installed installed) {
  /** Registers the pair as the form says, from the present start. */
  public void register() {
    register(work.choice());
  }

  /** Makes a run of the landmarks' fit as it is shown. */
  public void keepFit() {
    Choice alone = new Choice();
    alone.setProcedure(
        Procedure.DEFAULT
            .withMethods(List.of("landmarks"))
            .withModel(work.choice().procedure(installed.methods()).model().orElseThrow()));
    register(alone);
  }

  private void register(Choice choice) {
    Document document = work.document();

    ImageFile fixed = document.image(Role.FIXED);
    ImageFile moving = document.image(Role.MOVING);
    try {
      Recipe recipe = choice.recipe(installed.methods(), document);
      tasks.start(
          "Registering",
          true,
          session -> Run.of(recipe, fixed, moving, session),
          run -> {
            document.setRuns(Stream.concat(document.runs().stream(), Stream.of(run)).toList());
            work.viewing().select(Optional.of(run));
          });
    } catch (InputException e) {
      Dialogs.failure(e);
    }
  }

  /** Writes the result folder. */
  public void export() {
    Run run = selected();
    ImageFile fixed = work.document().image(Role.FIXED);
    ImageFile moving = work.document().image(Role.MOVING);
    Dialogs.save("Export the result as a folder", "result")
        .ifPresent(
            folder -> {
              boolean taken = holdsResult(folder);
              if (!taken || mayReplace(folder)) {
                tasks.start(
                    "Exporting",
                    true,
                    session -> {
                      run.export(fixed, moving, folder, session.replacing(taken));
                      return "Exported to " + folder + ".";
                    },
                    tasks::say);
              }
            });
  }

  /** Opens the page of the selected run or of the stored result in a browser. */
  public void showReport() {
    Path page;
    if (work.viewing().run().isPresent()) {

      UserFiles.write(ResultFolder.REPORT, List.of(selected().report()));
      page = UserFiles.path(ResultFolder.REPORT);
    } else {
      page = work.document().origin().orElseThrow().result().folder().resolve(ResultFolder.REPORT);
    }
    if (!Program.launch(page.toString())) {
      Dialogs.inform("No browser was found. The report is " + page + ".");
    }
  }

  /** Shows the command that repeats the run. */
  public void showCommand() {
    Document document = work.document();
    try {
      Dialogs.text(
          "Command line",
          CommandLine.of(
              selected().recipe(),
              document.image(Role.FIXED),
              document.image(Role.MOVING),
              tasks.session()));
    } catch (InputException e) {
      Dialogs.failure(e);
    }
  }

  /** Lets the next run begin where this one ended; of a deformation, at its linear part. */
  public void continueFrom() {
    work.setStart(work.document().start().at(selected().linear().withDimension(3)));
  }

  /** Takes the run out of the project. */
  public void remove() {
    Run run = selected();
    if (Dialogs.confirm("Remove the selected run? That cannot be undone.", "Remove")) {
      work.document()
          .setRuns(work.document().runs().stream().filter(other -> other != run).toList());
      work.changes()
          .make(
              () -> work.viewing().select(work.document().runs().reversed().stream().findFirst()));
    }
  }

  static boolean holdsResult(Path folder) {
    return Files.exists(folder.resolve(ResultFolder.SUMMARY));
  }

  static boolean mayReplace(Path folder) {
    return Dialogs.confirm(folder + " holds a result already. Replace it?", "Replace");
  }

  private Run selected() {
    return work.viewing().run().orElseThrow();
  }
}
