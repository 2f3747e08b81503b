package org.isophase.engine.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Stage;
import org.isophase.api.Uncertainty;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Motion;
import org.isophase.engine.Procedure;
import org.isophase.engine.Target;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.registration.prepare.Preparation;
import org.isophase.tensor.Workers;
import org.isophase.verdict.Judge;

/** One registration from start to end: prepare the pair, run the chain, measure, and judge. */
record JudgedAlignment(
    Task task,
    Target target,
    Model model,
    Transform fixedToMoving,
    List<Stage> stages,
    Likeness likeness,
    Snapshot snapshot,
    Verdict verdict,
    List<String> warnings)
    implements Alignment {
  /**
   * The low bits of an uncertainty that are dropped: two digits say all, and it packs far better.
   */
  private static final int NEEDLESS_BITS = 17;

  static Alignment of(Task task, Chain chain, Monitor outer) throws InputException {
    Set<String> warnings = new ConcurrentSkipListSet<>();
    Monitor monitor = outer.withWarnings(warnings::add);
    String name = task.name(Task.Role.FIXED) + " and " + task.name(Task.Role.MOVING);
    chain.checkGuidance(task);
    Memory.check(task, name, chain.model());
    Pair pair = Pair.of(task, chain, monitor);
    double estimated = task.full(Task.Role.FIXED).isPresent() ? 0.4 : 0.9;
    // A method that the user names gets the scans as they are, and the verdict prepares its own.
    List<String> notes = new ArrayList<>();
    RegistrationRequest first = chain.first(pair.request());
    RegistrationRequest seen =
        task.procedure().methods().contains(Procedure.AUTO)
            ? Preparation.forSearch(first, notes::add, monitor.workers())
            : first;
    List<Stage> stages = new ArrayList<>(chain.run(seen, name, monitor.part(0.05, estimated)));
    for (String note : notes) {
      RegistrationResult found = stages.getFirst().result();
      stages.set(
          0, stages.getFirst().withResult(found.withEvidence(found.evidence().withNote(note))));
    }
    if (task.full(Task.Role.FIXED).isPresent()) {
      LazyImage fixed = inChannel(task, Task.Role.FIXED);
      LazyImage moving = inChannel(task, Task.Role.MOVING);
      stages.add(
          chain.refine(
              pair.request(),
              stages.getLast().result(),
              fixed,
              moving,
              name,
              monitor.part(estimated, 0.9)));
    }
    monitor.progress(0.9, "checking the result");
    RegistrationResult result = stages.getLast().result();
    return judged(task, chain, pair, seen, List.copyOf(stages), result, warnings, outer);
  }

  private static LazyImage inChannel(Task task, Task.Role role) {
    return Blocks.mapped(
        task.full(role).orElseThrow(),
        0,
        block -> task.channel(role).map(block::channel).orElse(block));
  }

  /** Judges the task's initial transform. */
  static Alignment given(Task task, Evidence known, Chain chain, Monitor outer)
      throws InputException {
    Set<String> warnings = new ConcurrentSkipListSet<>();
    Transform given = task.initial().orElseThrow();
    Task linear = given instanceof DisplacementField field ? task.initial(field.linear()) : task;
    Pair pair = Pair.of(linear, chain, outer.withWarnings(warnings::add));
    Transform working =
        given instanceof DisplacementField field
            ? inWorkingSpace(field, pair, outer.workers())
            : pair.request().initial();
    return judged(
        task,
        chain,
        pair,
        pair.request(),
        List.of(),
        RegistrationResult.of(working, known),
        warnings,
        outer);
  }

  private static Alignment judged(
      Task task,
      Chain chain,
      Pair pair,
      RegistrationRequest seen,
      List<Stage> stages,
      RegistrationResult result,
      Set<String> warnings,
      Monitor outer) {
    Workers workers = outer.workers();
    Snapshot snapshot = Snapshot.of(pair.request().withModel(chain.model()), result, workers);
    Snapshot prepared = Snapshot.of(seen.withModel(chain.model()), result, workers);
    Verdict verdict =
        Judge.judge(
            prepared.pair(),
            prepared.result(),
            task.hasTwoBodies(),
            ImageFile.unitOf(task.fixed()),
            workers);
    warnings.forEach(outer::warn);
    return new JudgedAlignment(
        task,
        Target.like(task.fixed()),
        chain.model(),
        pair.inImageSpace(result.fixedToMoving()),
        stages,
        Likeness.of(pair.request(), result.fixedToMoving()),
        snapshot,
        verdict,
        List.copyOf(warnings));
  }

  /** A field between two single slices becomes one between pictures. */
  private static DisplacementField inWorkingSpace(
      DisplacementField field, Pair pair, Workers workers) {
    if (field.dimension() == pair.request().dimension()) {
      return field;
    }
    Transform inSpace =
        Transform.chain(
            List.of(pair.fixedToWorking().inverse(), field, pair.workingToMoving().inverse()));
    return DisplacementField.sampled(
        inSpace.withDimension(2), pair.request().fixed().grid(), workers);
  }

  @Override
  public AffineTransform linear() {
    return fixedToMoving instanceof DisplacementField field
        ? field.linear()
        : (AffineTransform) fixedToMoving;
  }

  @Override
  public Similarity before() {
    return likeness.figures().before();
  }

  @Override
  public Similarity after() {
    return likeness.figures().after();
  }

  @Override
  public double overlap() {
    return likeness.figures().overlap();
  }

  @Override
  public Motion motion() {
    return Motion.of(linear(), target.gridIn(linear().dimension()).centre());
  }

  @Override
  public Image registered() {
    try (Workers workers = AbstractEngine.allCores()) {
      return registered(Interpolation.LINEAR, workers);
    }
  }

  @Override
  public Image registered(Interpolation interpolation, Workers workers) {
    return target.resample(
        task.moving(), fixedToMoving, interpolation, Target.background(task.moving()), workers);
  }

  @Override
  public Optional<Integer> channel(Task.Role role) {
    return task.channel(role);
  }

  @Override
  public Optional<Image> uncertainty(Workers workers) {
    return verdict.uncertainty().map(map -> likeFixed(map, workers));
  }

  /** The judged grid holds the fixed image's voxels, as the verdict saw them. */
  private Image likeFixed(Uncertainty uncertainty, Workers workers) {
    float[] values = uncertainty.on(judgedPair().fixed().grid(), workers).values();
    float greatest = (float) uncertainty.quantile(1);
    workers.forRanges(
        values.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            // Rounding may leave the outermost voxels just beyond the map.
            int bits = Float.floatToRawIntBits(Float.isNaN(values[i]) ? greatest : values[i]);
            values[i] = Float.intBitsToFloat(bits + (1 << NEEDLESS_BITS - 1) & -1 << NEEDLESS_BITS);
          }
        });
    return Image.of(new ScalarImage(target.grid(), values), PixelType.FLOAT32, workers)
        .withPhysical(target.physical());
  }

  @Override
  public RegistrationRequest judgedPair() {
    return snapshot.pair();
  }

  @Override
  public Transform judgedTransform() {
    return snapshot.result().fixedToMoving();
  }

  @Override
  public String toString() {
    return verdict + "; " + motion().describe(ImageFile.unitOf(task.fixed()));
  }
}
