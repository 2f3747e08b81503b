package org.isophase.cli.internal.python;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.PairJob;
import org.isophase.results.ParsedJson;
import org.isophase.results.Registration;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.StoredResult;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Outcome;

/** Describes the jobs to Python, and runs them for it. */
final class JobRequests {
  private final List<Job> jobs;
  private final Wording wording;

  /** The latest registration in memory. Any earlier one is repeated if its folder is wanted. */
  private Optional<Kept> latest = Optional.empty();

  private record Kept(String arguments, Registration registration) {}

  JobRequests(List<Job> jobs) {
    this.jobs = jobs;
    this.wording = Keywords.of(jobs);
  }

  Json describe() {
    return new Json().putObjects("jobs", jobs.stream().map(JobRequests::describe).toList());
  }

  /** Runs a job as the command line would. */
  Json run(ParsedJson request, JobContext context) throws InputException {
    latest = Optional.empty();
    Job job = job(request);
    return withTransforms(job.run(arguments(job, request), context), context);
  }

  /** Tells of a stored result as of one that has just been made. */
  Json load(ParsedJson request, JobContext context) throws InputException {
    Path folder = Path.of(request.text("folder"));
    if (!StoredResult.isIn(folder)) {
      throw new InputException(
          folder,
          "it is no result folder",
          "name one with a result.json, such as a row's of a batch");
    }
    StoredResult result = StoredResult.read(folder);
    Outcome outcome =
        Outcome.DONE.withFolder(folder).withVerdict(result.verdict().orElse(Verdict.ALIGNED));
    return withTransforms(
            result.image(context.formats()).map(outcome::withImage).orElse(outcome), context)
        .put("job", result.job());
  }

  private Json withTransforms(Outcome outcome, JobContext context) throws InputException {
    List<Path> transforms =
        outcome.folder().map(ResultFolder::transformFiles).orElse(List.of()).stream()
            .filter(Files::exists)
            .toList();
    List<Json> described = new ArrayList<>();
    for (Path file : transforms) {
      described.add(TransformRequests.describe(context.readTransform(file), file));
    }
    return conclude(outcome).putObjects("transforms", described);
  }

  /**
   * Registers arrays, and writes only what Python wants at once: the image, and of a deformation as
   * much of a result folder as the job {@code apply} reads. There is no report, checksum or
   * inverse.
   */
  Json align(ParsedJson request, JobContext context) throws InputException, IOException {
    latest = Optional.empty();
    Registration registration = registration(request, context);
    Alignment found = registration.alignment();
    ArrayFormat.FORMAT.write(
        registration.registered(context), Path.of(request.text("image")), context.formatContext());
    Json answer =
        conclude(Outcome.DONE.withFacts(registration.facts()).withVerdict(found.verdict()));
    Sides sides = Sides.of(registration.fixed().image(), registration.moving().image());
    if (found.fixedToMoving() instanceof AffineTransform affine) {
      return answer
          .put("matrix", affine.rows())
          .put("summary", TransformRequests.summary(affine, sides, context));
    }
    Path folder = Path.of(request.text("folder"));
    Json transform = TransformRequests.store(found.fixedToMoving(), sides, folder, context);
    if (found.uncertainty(context.workers()).orElse(null) instanceof Image map) {
      ArrayFormat.FORMAT.write(
          map, folder.resolve(ResultFolder.UNCERTAINTY), context.formatContext());
    }
    return answer.putObjects("transforms", List.of(transform));
  }

  /** Writes the whole result folder of an earlier {@link #align}. */
  Json complete(ParsedJson request, JobContext context) throws InputException {
    Registration registration = registration(request, context);
    try (Output output =
        Output.folder(
            Path.of(request.text("folder")), List.of(), files(request).paths(), context)) {
      registration.write(output, context);
      output.commit();
    }
    return new Json();
  }

  /** Arrays' files never change and never share a name, so equal arguments mean an equal result. */
  private Registration registration(ParsedJson request, JobContext context) throws InputException {
    String arguments = request.object("arguments").toString();
    latest = latest.filter(kept -> kept.arguments.equals(arguments));
    if (latest.isEmpty()) {
      latest = Optional.of(new Kept(arguments, Registration.of(files(request), context)));
    }
    return latest.get().registration;
  }

  private PairFiles files(ParsedJson request) throws InputException {
    Job job = job(request);
    return ((PairJob) job).files(arguments(job, request));
  }

  private Job job(ParsedJson request) {
    return jobs.stream()
        .filter(job -> job.description().id().equals(request.text("job")))
        .findFirst()
        .orElseThrow();
  }

  private static Arguments arguments(Job job, ParsedJson request) throws InputException {
    ParsedJson given = request.object("arguments");
    Arguments arguments = Arguments.NONE;
    for (String key : given.names()) {
      arguments = arguments.with(job.description().option(key).orElseThrow(), given.texts(key));
    }
    job.description().check(arguments);
    return arguments;
  }

  private Json conclude(Outcome outcome) {
    Json facts = new Json();
    outcome.facts().forEach(facts::put);
    Json json =
        new Json()
            .put("facts", facts)
            .putTexts("reasons", outcome.verdict().orElse(Verdict.ALIGNED).reasons(wording))
            .putTexts("errors", outcome.errors());
    outcome
        .folder()
        .ifPresent(
            folder ->
                json.put("folder", folder.toString())
                    .putTexts("files", ResultFolder.ownedFiles(folder)));
    outcome.image().ifPresent(image -> json.put("image", image.toString()));
    return json;
  }

  private static Json describe(Job job) {
    JobDescription description = job.description();
    List<Json> options = new ArrayList<>();
    for (var option : description.options()) {
      options.add(
          new Json()
              .put("key", option.key())
              .put("label", option.label())
              .put("help", option.help())
              .put("kind", option.kind().name())
              .put("arity", option.arity())
              .put("operand", option.isOperand())
              .put("required", option.isRequired())
              .put("repeated", option.isRepeated()));
    }
    return new Json()
        .put("id", description.id())
        .put("summary", description.summary())
        .put("pair", job instanceof PairJob)
        .putObjects("options", options);
  }
}
