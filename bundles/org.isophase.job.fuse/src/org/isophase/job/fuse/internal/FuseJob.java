package org.isophase.job.fuse.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.results.Output;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Merges scans or views that are each sharp in other directions or places into one volume. */
@Component(name = "org.isophase.job.fuse", property = "service.ranking:Integer=50")
public final class FuseJob implements Job {
  static final String K_SPACE = "k-space";
  static final String SHARPNESS = "sharpness";

  /** The paper's method. */
  private static final String METHOD = "hosvd";

  private static final Option<Path> FIRST =
      Option.input(
              "first",
              "FIRST",
              "The scan whose position, field of view and intensities the result takes.")
          .operand();
  private static final Option<Path> OTHERS =
      Option.input("others", "IMAGE", "One or more other scans or views of the same contrast.")
          .operand()
          .repeated();
  private static final Option<String> WEIGHTS =
      Option.choice(
          "weights",
          "KIND",
          List.of(K_SPACE, SHARPNESS),
          "k-space suits MR scans with thick slices, and sharpness a microscope's views (default:"
              + " by the first file).");
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "fuse",
              "Fuse scans",
              "Merge thick MR scans, or light-sheet views, into one sharp volume.")
          .with(FIRST, OTHERS, Options.RESULT_FOLDER)
          .with(
              Options.procedure(
                  "rigid, but translation for MR scans that are not turned",
                  METHOD + " for MR scans, or auto for views and if a model is named"))
          .with(WEIGHTS, Options.ZARR_VERSION);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext outer) throws InputException {
    JobContext context = outer.writing(arguments);
    Procedure procedure = Options.procedure(arguments, Procedure.DEFAULT);
    if (context.engine().plan(procedure).model() == Model.DEFORMABLE) {
      throw new InputException(
          OptionValue.of("model", "deformable"),
          "only scans of one shape can be fused",
          Remedy.of("choose a linear model"));
    }
    List<Path> others = arguments.all(OTHERS);
    List<Path> parts =
        context
            .formats()
            .knownParts(Stream.concat(Stream.of(arguments.get(FIRST)), others.stream()).toList());
    ImageFile first =
        context
            .formats()
            .readOverview(
                arguments.get(FIRST), context.formatContext().reserving(Plan.BYTES_PER_VOXEL));
    RegisteredScan.check(first, first);
    boolean bySharpness =
        arguments.find(WEIGHTS).map(SHARPNESS::equals).orElse(ViewFusion.suits(first));
    var views = new ViewFusion(procedure, context);
    String name = bySharpness ? views.name(first) : KSpaceFusion.NAME;
    Path folder = arguments.get(Options.RESULT_FOLDER);
    try (Output output = Output.folder(folder, List.of(name), parts, context)) {
      Outcome outcome =
          bySharpness
              ? views.run(first, others, output)
              : new KSpaceFusion(aligner(arguments, context), context).run(first, others, output);
      return outcome.withFolder(folder).withImage(folder.resolve(name));
    }
  }

  /** With a model or a method of the user's, or else the paper's shift once any turn is undone. */
  private static Aligner aligner(Arguments arguments, JobContext context) throws InputException {
    Procedure named = Options.procedure(arguments, Procedure.DEFAULT.withMethods(List.of()));
    String fallback = named.model().isPresent() ? Procedure.AUTO : METHOD;
    return new Aligner(
        named.methods().isEmpty() ? named.withMethods(List.of(fallback)) : named,
        named.model().isEmpty() && named.methods().isEmpty(),
        context);
  }
}
