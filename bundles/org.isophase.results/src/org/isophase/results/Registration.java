package org.isophase.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelOverlap;
import org.isophase.engine.Plan;
import org.isophase.engine.Target;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.PointPairs;
import org.isophase.results.internal.Deformation;
import org.isophase.results.internal.DiceChange;
import org.isophase.results.internal.LandmarkError;
import org.isophase.results.job.JobContext;

/** A finished registration of two files, which can be stored as a result folder. */
public final class Registration {
  /** The shares of the progress that reading and registering end at; the rest is for writing. */
  private static final double READ = 0.06;

  private static final double REGISTERED = 0.88;

  private final RegistrationRecord record;

  private Registration(RegistrationRecord record) {
    this.record = record;
  }

  /** Reads the files and registers them, without writing anything. */
  public static Registration of(PairFiles files, JobContext outer) throws InputException {
    outer.engine().plan(files.procedure());
    JobContext context = holdingWarnings(outer);
    context.monitor().progress(0, "reading");
    List<ImageFile> images =
        ForkJoin.both(
            context.workers(),
            () -> read(files, PairFiles.Role.FIXED, context),
            () -> read(files, PairFiles.Role.MOVING, context));
    return of(new PairReader(files, images.get(0), images.get(1), context), outer);
  }

  /** The same when the two images have been read already. */
  public static Registration of(
      PairFiles files, ImageFile fixed, ImageFile moving, JobContext context)
      throws InputException {
    return of(new PairReader(files, fixed, moving, holdingWarnings(context)), context);
  }

  /** A result that the engine has given already for the two images of these files. */
  public static Registration of(
      PairFiles files, ImageFile fixed, ImageFile moving, Alignment found, JobContext context) {
    return new Registration(
        new RegistrationRecord(
            files,
            fixed,
            moving,
            found,
            deformation(found, fixed, moving, context),
            Optional.empty(),
            Optional.empty(),
            found.warnings()));
  }

  private static ImageFile read(PairFiles files, PairFiles.Role role, JobContext context)
      throws InputException {
    return context
        .formats()
        .readOverview(
            files.file(role).orElseThrow(),
            context.formatContext(files.position(role)).reserving(Plan.BYTES_PER_VOXEL));
  }

  private static Registration of(PairReader pair, JobContext outer) throws InputException {
    JobContext context = pair.context();
    Optional<PointPairs> checks =
        pair.landmarks(PairFiles.Role.FIXED_CHECK_POINTS, PairFiles.Role.MOVING_CHECK_POINTS);
    Optional<LabelOverlap> labels = pair.checkLabels();
    Alignment found =
        context.engine().register(pair.task(), context.monitor().part(READ, REGISTERED));
    Optional<Deformation> deformation = deformation(found, pair.fixed(), pair.moving(), context);
    context.warnings().forEach(outer.monitor()::warn);
    return new Registration(
        new RegistrationRecord(
            pair.files(),
            pair.fixed(),
            pair.moving(),
            found,
            deformation,
            checks.map(pairs -> LandmarkError.of(pairs, found.fixedToMoving())),
            labels.map(
                before ->
                    new DiceChange(
                        before.meanDice(),
                        before.under(found.fixedToMoving(), context.workers()).meanDice())),
            context.warnings()));
  }

  private static Optional<Deformation> deformation(
      Alignment found, ImageFile fixed, ImageFile moving, JobContext context) {
    return found.fixedToMoving() instanceof DisplacementField field
        ? Optional.of(
            Deformation.of(
                field,
                Target.like(fixed.image()).gridIn(field.dimension()),
                Target.like(moving.image()).gridIn(field.dimension()),
                context.workers()))
        : Optional.empty();
  }

  /** The engine's result. */
  public Alignment alignment() {
    return record.found();
  }

  /** The fixed image. */
  public ImageFile fixed() {
    return record.fixed();
  }

  /** The moving image. */
  public ImageFile moving() {
    return record.moving();
  }

  /** A few labelled lines for the user. */
  public Map<String, String> facts() {
    String unit = record.fixed().unit();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Motion", alignment().motion().describe(unit));
    RegistrationPage.channels(alignment()).ifPresent(text -> facts.put("Channels", text));
    record
        .deformation()
        .ifPresent(
            deformation ->
                facts.put(
                    "Deformation",
                    String.format(
                        Locale.ROOT,
                        "least Jacobian %.3f, inverse off by %.3f %s on average",
                        deformation.leastJacobian(),
                        deformation.meanResidual(),
                        unit)));
    alignment()
        .verdict()
        .uncertainty()
        .ifPresent(map -> facts.put("Uncertainty", RegistrationPage.describe(map, unit)));
    record.landmarkError().ifPresent(error -> facts.put("Landmarks", error.describe(unit)));
    record.dice().ifPresent(dice -> facts.put("Labels", dice.describe()));
    return facts;
  }

  /** The moving image on the fixed grid. */
  public Image registered(JobContext context) {
    return files().registered(context);
  }

  /** The text of {@code result.json}. */
  public String summary(JobContext context) throws InputException {
    return RegistrationSummary.of(record, context).toString();
  }

  /** The text of {@code report.html}. */
  public String report(JobContext context) {
    return RegistrationPage.of(record, context);
  }

  /** Writes every file of the result folder. The caller may add its own, and commits. */
  public void write(Output output, JobContext context) throws InputException {
    writeUncertainty(output, context);
    files().write(output, () -> summary(context), () -> report(context), context);
  }

  private RegistrationFiles files() {
    return new RegistrationFiles(
        fixed(),
        moving(),
        alignment().fixedToMoving(),
        record.deformation().map(Deformation::inverse),
        record.files().chosenInterpolation());
  }

  /** A method of its own, so that the map's memory is free for the other files. */
  private void writeUncertainty(Output output, JobContext context) throws InputException {
    Optional<Image> uncertainty = alignment().uncertainty(context.workers());
    if (uncertainty.isPresent()) {
      output.write(ResultFolder.UNCERTAINTY, uncertainty.get());
    }
  }

  /** Two threads warn in either order, so their warnings are passed on sorted, at the end. */
  private static JobContext holdingWarnings(JobContext outer) {
    return outer.withMonitor(outer.monitor().withWarnings(_ -> {}));
  }
}
