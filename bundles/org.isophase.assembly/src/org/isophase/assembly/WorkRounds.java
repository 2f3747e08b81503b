package org.isophase.assembly;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PartWriter;
import org.isophase.engine.ForkJoin;
import org.isophase.image.Blocks;
import org.isophase.image.LazyImage;
import org.isophase.results.ObjectFiles;
import org.isophase.results.Output;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Shard;
import org.jspecify.annotations.NonNull;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Runs a job's rounds of work here, or on a cluster if its arguments name one. For each round the
 * driver then leaves an order in a folder that all machines see. Each shard does a run of
 * neighbouring items, so that it reads few images.
 */
public final class WorkRounds implements AutoCloseable {
  private static final Option<Path> ORDER =
      Option.input("order", "DIR", "Where a shard finds its work. Spark's driver sets it.")
          .forScripts();

  /** The options that a job needs to run in rounds. */
  public static final List<Option<?>> OPTIONS = List.of(Shard.SPARK, Shard.OPTION, ORDER);

  private static final String ORDER_FILE = "order";
  private static final String ANSWER = "answer-";
  private static final String STORE = "image.ome.zarr";

  private final JobDescription job;
  private final List<Class<?>> owners;
  private final Arguments arguments;
  private final JobContext context;
  private final Output folder;
  private int rounds;

  /**
   * Items that any process can work on.
   *
   * @param <T> what each gives
   */
  @ConsumerType
  public interface Work<T extends Serializable> extends Serializable {
    /** The number of items. */
    int count();

    /** Prepares a process, and returns what does one item there. */
    ForkJoin.Indexed<T> start(ImageCache cache) throws InputException;
  }

  /**
   * Rounds of one run. Their folder is a hidden one beside the result, and goes when this is
   * closed.
   *
   * @param owners a class of each bundle whose records the orders hold
   */
  public WorkRounds(
      JobDescription job, List<Class<?>> owners, Arguments arguments, JobContext context)
      throws InputException {
    if (arguments.has(Shard.OPTION)) {
      throw new InputException(
          OptionValue.of(Shard.OPTION.key()),
          "this job's shards need a driver",
          Remedy.of("leave it out, and run them").with(Shard.SPARK.key()));
    }
    this.job = job;
    this.owners = owners;
    this.arguments = arguments;
    this.context = context;
    folder = Output.files(arguments.get(Options.RESULT_FOLDER), List.of(), List.of(), context);
  }

  /** Does a shard's part of an order, if the arguments hold one, and says whether they did. */
  public static boolean serve(List<Class<?>> owners, Arguments arguments, JobContext context)
      throws InputException {
    if (!arguments.has(ORDER)) {
      return false;
    }
    Path round = arguments.get(ORDER);
    Shard shard = Shard.of(arguments);
    try {
      Object order = read(round.resolve(ORDER_FILE), owners);
      if (order instanceof Work<?> work) {
        int first = start(shard, 0, work.count());
        ForkJoin.Indexed<?> step = work.start(new ImageCache(context));
        Object[] answers =
            ForkJoin.<Object>map(
                    start(shard, 1, work.count()) - first,
                    context.workers(),
                    i -> Objects.requireNonNull(step.make(first + i)))
                .toArray();
        ObjectFiles.write(round.resolve(ANSWER + shard.number()), answers);
      } else if (order instanceof ImageRecipe recipe) {
        PartWriter writer = writer(recipe.open(new ImageCache(context)), round, context);
        int first = start(shard, 0, writer.parts());
        Blocks.forEach(
            start(shard, 1, writer.parts()) - first,
            context.workers(),
            i -> {
              if (!writer.has(first + i)) {
                writer.write(first + i);
              }
            });
      }
    } catch (IOException e) {
      throw InputException.reading(round, e);
    }
    return true;
  }

  /** Whether the work goes to a cluster. */
  public boolean isDistributed() {
    return arguments.has(Shard.SPARK);
  }

  /**
   * What each item of some work gives, in their order.
   *
   * @param bundled so many items are worth starting a process for
   */
  public <T extends @NonNull Serializable> List<T> map(
      Work<T> work, Class<T> type, int bundled, ImageCache cache, Monitor monitor, String activity)
      throws InputException {
    if (!isDistributed() || work.count() == 0) {
      return ForkJoin.map(work.count(), monitor, activity, work.start(cache));
    }
    Path round = place(work);
    String complaint = run(round, Math.ceilDiv(work.count(), bundled), monitor);
    List<T> results = new ArrayList<>();
    try {
      for (int shard = 1; Files.exists(round.resolve(ANSWER + shard)); shard++) {
        if (read(round.resolve(ANSWER + shard), owners) instanceof Object[] answers) {
          Arrays.stream(answers).map(type::cast).forEach(results::add);
        }
      }
    } catch (IOException e) {
      throw InputException.reading(round, e);
    }
    if (results.size() != work.count()) {
      throw Shard.undone("shards", complaint, arguments);
    }
    return results;
  }

  /** Writes the image of a recipe into a result. Only an OME-Zarr store can be filled by shards. */
  public Path write(
      String name, ImageRecipe recipe, LazyImage image, Output output, Monitor monitor)
      throws InputException {
    if (!isDistributed() || !name.endsWith(".zarr")) {
      return output.write(name, image, monitor);
    }
    Path round = place(recipe);
    PartWriter writer = writer(image, round, context);
    String complaint = run(round, writer.parts(), monitor);
    if (!IntStream.range(0, writer.parts()).allMatch(writer::has)) {
      throw Shard.undone("shards", complaint, arguments);
    }
    return output.write(
        name,
        store -> {
          writer.finish();
          Files.move(round.resolve(STORE), store);
        });
  }

  @Override
  public void close() {
    folder.close();
  }

  private Path place(Serializable order) throws InputException {
    return folder
        .write(++rounds + "/" + ORDER_FILE, file -> ObjectFiles.write(file, order))
        .getParent();
  }

  private String run(Path round, int items, Monitor monitor) throws InputException {
    return context
        .cluster()
        .run(job, arguments.with(ORDER, round.toString()), items, context.withMonitor(monitor));
  }

  private static PartWriter writer(LazyImage image, Path round, JobContext context)
      throws InputException {
    Path store = round.resolve(STORE);
    return context
        .imageWriter(store)
        .writeParts(image, store, context.formatContext())
        .orElseThrow();
  }

  /** The first item of a shard, or of one so many further on. */
  private static int start(Shard shard, int further, int items) {
    return (int) ((shard.number() - 1L + further) * items / shard.count());
  }

  private static Object read(Path file, List<Class<?>> owners) throws IOException {
    return ObjectFiles.read(
        file, Stream.concat(owners.stream(), Stream.of(WorkRounds.class)).toList());
  }
}
