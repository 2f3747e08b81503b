package org.isophase.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.results.job.Desktop;
import org.isophase.results.job.JobContext;

/** {@code isophase workbench}. The list of desktops is empty in a headless installation. */
record WorkbenchCommand(List<Desktop> desktops) implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("workbench", "Look at images and register them in a window.")
        .operand(
            "FILE",
            "A fixed and a moving image, or one result, series, store or project.",
            false,
            true);
  }

  @Override
  public int run(TypedWords arguments, JobContext context, Terminal terminal)
      throws InputException {
    List<Path> files = arguments.paths(0);
    if (files.size() > 2) {
      throw new InputException(
          files.get(2),
          "this file is one too many",
          "give a fixed and a moving image, or one other thing");
    }
    for (Path file : files) {
      if (!Files.exists(file)) {
        throw new InputException(file, "there is no such file", "check the path");
      }
    }
    if (desktops.isEmpty()) {
      throw new InputException(
          "workbench",
          "this installation has none for this system",
          "install the workbench package");
    }
    desktops.getFirst().show(files, context.workers());
    return Status.DONE;
  }
}
