package org.isophase.workbench.internal.stored;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.ParsedJson;
import org.isophase.results.ResultFolder;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.internal.project.Recipe;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.project.Start;

/** What the workbench shows of a stored result. */
public record ResultView(StoredResult result) {

  private static final Set<String> UNTOLD = Set.of("format", "version", "verdict", "job");

  /** Whether it is the registration of one image to another, and not the correction of one scan. */
  public boolean isPair() {
    return !result.job().equals("unwarp")
        && result.input("fixed").isPresent()
        && result.input("moving").isPresent()
        && ResultFolder.isResult(result.folder());
  }

  /** The check and the plain members of the summary, then the figures of each stage. */
  public List<Run.Finding> findings() {
    ParsedJson summary = result.summary();
    Evidence first = StoredResult.evidence(summary, "check", "warnings");
    for (String member : summary.names()) {
      if (!summary.text(member).isEmpty() && !UNTOLD.contains(member)) {
        String name = member.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
        first =
            Double.isNaN(summary.number(member))
                ? first.withNote(name + ": " + summary.text(member))
                : first.withFigure(name, summary.number(member), "");
      }
    }
    if (!summary.objects("inputs").isEmpty()) {
      first = first.withFigure("inputs", summary.objects("inputs").size(), "");
    }
    List<Run.Finding> findings = new ArrayList<>(List.of(new Run.Finding("The check", first)));
    collect(summary, findings);
    return List.copyOf(findings);
  }

  /** A registration as a run of a project, which began at a start. */
  public Run run(Start start, int dimension, JobContext context) throws InputException {
    Path folder = result.folder();
    Transform found = context.readTransform(ResultFolder.transformFile(folder));
    List<ParsedJson> stages = result.summary().objects("stages");
    Model model =
        Stream.of(Model.values())
            .filter(known -> known.toString().equals(result.summary().text("model")))
            .findFirst()
            .orElse(Model.RIGID);
    Recipe recipe =
        new Recipe(
            stages.stream().map(stage -> stage.text("method")).collect(Collectors.joining(",")),
            model,
            stages.stream()
                .flatMap(stage -> settings(stage, context.engine().methods()).stream())
                .toList(),
            start.fixedToMoving().withDimension(dimension),
            start.masks(),
            start.landmarks(dimension));
    Optional<ScalarImage> uncertainty = Optional.empty();
    if (ResultFolder.uncertaintyFile(folder).orElse(null) instanceof Path file) {
      uncertainty = Optional.of(context.read(file).image().brightness(0, context.workers()));
    }
    Path report = folder.resolve(ResultFolder.REPORT);
    String page =
        Files.exists(report)
            ? InputException.whileReading(report, () -> Files.readString(report))
            : "";
    return new Run(
        recipe,
        found,
        uncertainty,
        result.verdict().map(Verdict::doubts).orElse(List.of()),
        result.similarity(),
        stages.stream().mapToDouble(stage -> stage.number("seconds")).sum(),
        findings(),
        // An export resamples linearly, whatever the command did.
        result.summary().copy(UnaryOperator.identity()).put("interpolation", "linear").toString(),
        page);
  }

  /** Those of a stage's parameters that are not the defaults of the installed method. */
  private static List<String> settings(ParsedJson stage, List<MethodDescription> installed) {
    List<String> settings = new ArrayList<>();
    ParsedJson given = stage.object("parameters");
    for (MethodDescription method : installed) {
      if (method.id().equals(stage.text("method"))) {
        for (Parameter<?> parameter : method.parameters()) {
          String value = given.text(parameter.key());
          boolean same =
              value.equals(Settings.DEFAULTS.text(parameter))
                  || parameter.defaultValue() instanceof Number number
                      && number.doubleValue() == given.number(parameter.key());
          if (!same && !value.isEmpty()) {
            settings.add(method.id() + "." + parameter.key() + "=" + value);
          }
        }
      }
    }
    return settings;
  }

  private static void collect(ParsedJson parent, List<Run.Finding> findings) {
    for (ParsedJson stage : parent.objects("stages").reversed()) {
      findings.add(
          new Run.Finding(
              stage.text("method") + ", " + stage.text("model"),
              StoredResult.evidence(stage, "evidence", "notes")));
      collect(stage, findings);
    }
  }
}
