package org.isophase.workbench.internal.actions;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.results.PairFiles;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.internal.project.Recipe;

/** Spells a run as commands for a POSIX shell. */
final class CommandLine {
  private CommandLine() {}

  static String of(Recipe recipe, ImageFile fixed, ImageFile moving, JobContext context)
      throws InputException {
    List<String> words =
        new ArrayList<>(
            List.of(
                "isophase",
                "register",
                fixed.path().toAbsolutePath().toString(),
                moving.path().toAbsolutePath().toString()));
    words.addAll(List.of("-o", "result"));
    if (!recipe.method().isEmpty()) {
      words.addAll(List.of("--method", recipe.method()));
    }
    words.addAll(List.of("--model", recipe.model().toString()));
    recipe.settings().forEach(setting -> words.addAll(List.of("--set", setting)));
    String before = "";
    if (recipe.startsBent(fixed, moving)) {
      words.addAll(List.of("--initial", Recipe.BENT_START));
      before = "# Export the result to get " + Recipe.BENT_START + ".\n";
    } else if (recipe.hasStart()) {
      words.addAll(List.of("--initial", Recipe.START));
      before =
          "cat > " + Recipe.START + " <<'END'\n" + recipe.startText(context).strip() + "\nEND\n";
    }
    for (PairFiles.Role role : new TreeSet<>(recipe.masks().keySet())) {
      String name = Recipe.maskName(role);
      words.addAll(List.of("--" + name.substring(0, name.indexOf('.')), name));
      before += "# Export the result to get " + name + ".\n";
    }
    if (recipe.guides().size() > 0 && !recipe.startsBent(fixed, moving)) {
      words.add("--guide-points");
      words.addAll(Recipe.GUIDES);
      before += "# Export the result to get " + String.join(" and ", Recipe.GUIDES) + ".\n";
    }
    return before + words.stream().map(CommandLine::quoted).collect(Collectors.joining(" ")) + "\n";
  }

  private static String quoted(String word) {
    return word.matches("[\\w./=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
