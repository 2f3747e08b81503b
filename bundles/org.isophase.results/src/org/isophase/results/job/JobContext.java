package org.isophase.results.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.Formats;
import org.isophase.engine.ImageFile;
import org.isophase.image.Transform;
import org.isophase.report.Report;
import org.isophase.tensor.Workers;

/** What a job runs with: the engine, its threads and progress, and the front end's wording. */
public final class JobContext {
  private static final String ZARR = "ome-zarr";

  private final Engine engine;
  private final Wording wording;
  private Monitor monitor = Monitor.NONE;
  private Set<String> warnings = Set.of();
  private boolean replacing;
  private Optional<Cluster> cluster = Optional.empty();
  private Optional<String> zarrVersion = Optional.empty();
  private Optional<UnaryOperator<ImageFormat>> drafting = Optional.empty();

  private List<Path> sources = List.of();

  private JobContext(Engine engine, Wording wording) {
    this.engine = engine;
    this.wording = wording;
  }

  /** A context that replaces no output and has no cluster. */
  public static JobContext of(Engine engine, Monitor monitor, Wording wording) {
    return new JobContext(engine, wording).withMonitor(monitor);
  }

  /** This context with another monitor, and with no warnings yet. */
  public JobContext withMonitor(Monitor other) {
    Set<String> lines = new ConcurrentSkipListSet<>();
    return changed(
        copy -> {
          copy.warnings = lines;
          copy.monitor =
              other.withWarnings(
                  line -> {
                    lines.add(line);
                    other.warn(line);
                  });
        });
  }

  /** This context, with or without the user's leave to replace an earlier output. */
  public JobContext replacing(boolean allowed) {
    return changed(copy -> copy.replacing = allowed);
  }

  /** This context with a cluster. */
  public JobContext withCluster(Cluster other) {
    return changed(copy -> copy.cluster = Optional.of(other));
  }

  /** This context, writing images as a job's {@link Options#ZARR_VERSION} says. */
  public JobContext writing(Arguments arguments) {
    return changed(copy -> copy.zarrVersion = arguments.find(Options.ZARR_VERSION));
  }

  /**
   * This context for an output that only the front end will read, which may put a quicker format in
   * the place of the one that an image's name asks for.
   */
  public JobContext drafting(UnaryOperator<ImageFormat> substitute) {
    return changed(copy -> copy.drafting = Optional.of(substitute));
  }

  /** This context with files that the front end has read for the job, and that count as inputs. */
  public JobContext withSources(List<Path> files) {
    return changed(copy -> copy.sources = List.copyOf(files));
  }

  /** The files of {@link #withSources}. */
  public List<Path> sources() {
    return sources;
  }

  /** Whether only the front end will read the output. */
  public boolean isDrafting() {
    return drafting.isPresent();
  }

  /** The engine. */
  public Engine engine() {
    return engine;
  }

  /** The installed formats. */
  public Formats formats() {
    return engine.formats();
  }

  /** Takes progress and warnings, and tells when to stop. */
  public Monitor monitor() {
    return monitor;
  }

  /** The threads for parallel loops. */
  public Workers workers() {
    return monitor.workers();
  }

  /** What formats are handed. */
  public FormatContext formatContext() {
    return new FormatContext(workers(), monitor::warn);
  }

  /** What formats are handed to read the position that the user chose, if any. */
  public FormatContext formatContext(Optional<Integer> position) {
    return position.map(formatContext()::atPosition).orElseGet(this::formatContext);
  }

  /** Reads the position that the user chose, if any, from a file or a DICOM folder. */
  public ImageFile read(Path file, Optional<Integer> position) throws InputException {
    return formats().readImage(file, formatContext(position));
  }

  /** Reads an image from a file or a DICOM folder. */
  public ImageFile read(Path file) throws InputException {
    return formats().readImage(file, formatContext());
  }

  /** The format that a name asks for, in the version that the user asked for. */
  public ImageFormat imageWriter(Path file) throws InputException {
    boolean store = formats().imageWriter(file, Optional.empty()).ids().contains(ZARR);
    ImageFormat format =
        formats()
            .imageWriter(file, zarrVersion.filter(_ -> store).map(version -> ZARR + "-" + version));
    return drafting.map(substitute -> substitute.apply(format)).orElse(format);
  }

  /** Reads the transform of a file. */
  public Transform readTransform(Path file) throws InputException {
    return formats().readTransform(file, formatContext());
  }

  /** Warns of a file, in a lower-case clause. */
  public void warn(Path file, String problem) {
    formatContext().warn(file, problem);
  }

  /** How the front end names options, for doubts and refusals that are stored as text. */
  public Wording wording() {
    return wording;
  }

  /** Whether an earlier output may be replaced. */
  public boolean isReplacing() {
    return replacing;
  }

  /** The warnings so far, sorted, so that they do not depend on the threads. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Starts a page with a verdict in the front end's words, the warnings so far, and some facts. */
  public Report report(String title, Verdict verdict, Map<String, String> facts) {
    return new Report(title)
        .verdict(verdict.word(), verdict.reasons(wording), warnings())
        .facts(facts);
  }

  /** The cluster, with a refusal if this front end has none. */
  public Cluster cluster() throws InputException {
    return cluster.orElseThrow(
        () -> Shard.SPARK.refusal("no cluster can be reached from here", "leave it out"));
  }

  private JobContext changed(Consumer<JobContext> change) {
    JobContext copy = new JobContext(engine, wording);
    copy.monitor = monitor;
    copy.warnings = warnings;
    copy.replacing = replacing;
    copy.cluster = cluster;
    copy.zarrVersion = zarrVersion;
    copy.drafting = drafting;
    copy.sources = sources;
    change.accept(copy);
    return copy;
  }
}
