package org.isophase.job.batch.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.results.job.Shard;
import org.osgi.service.component.annotations.Component;

/** Registers the pairs of a table, here or on a cluster. */
@Component(name = "org.isophase.job.batch", property = "service.ranking:Integer=40")
public final class BatchJob implements Job {
  private static final Option<Path> PAIRS =
      Option.input(
              "pairs",
              "PAIRS",
              "CSV with the columns fixed and moving, and perhaps name, model, method,"
                  + " fixed-labels, moving-labels, fixed-points, moving-points and the options of"
                  + " register. Paths start from its folder.")
          .operand();
  private static final Option<Path> OUTPUT =
      Option.outputFolder("Gets a folder for each row, summary.csv and report.html.").required();

  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "batch",
              "Register a cohort",
              "Register the pairs of a table. Run again, it does only what is missing.")
          .with(PAIRS, OUTPUT)
          .with(Options.procedure("the row's, or the method's own", "the row's, or auto"))
          .with(Shard.OPTION, Shard.SPARK);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    Shard shard = Shard.of(arguments);
    Path folder = arguments.get(OUTPUT);
    Cohort cohort =
        Cohort.open(
            arguments.get(PAIRS), folder, Options.procedure(arguments, Procedure.DEFAULT), context);
    Tally tally =
        arguments.has(Shard.SPARK)
            ? runOnCluster(cohort, arguments, context)
            : Lanes.run(cohort, shard, context);
    Outcome outcome =
        Outcome.DONE
            .withFact("Pairs", tally.describe())
            .withFact("Summary", folder.resolve(Cohort.SUMMARY).toString())
            .withErrors(tally.errors())
            .withFolder(folder);
    return tally.errors().isEmpty() ? outcome.withVerdict(tally.verdict()) : outcome;
  }

  private static Tally runOnCluster(Cohort cohort, Arguments arguments, JobContext context)
      throws InputException {
    String complaint = context.cluster().run(DESCRIPTION, arguments, cohort.rows().size(), context);
    List<RowState> states = cohort.summarise(Map.of(), true, context);
    if (states.stream().anyMatch(RowState::isPending)) {
      throw Shard.undone("rows", complaint, arguments);
    }
    return RowState.tally(states);
  }
}
