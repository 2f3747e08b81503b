package org.isophase.job.label.internal;

import java.util.Arrays;
import java.util.Optional;
import org.isophase.api.Intent;
import org.isophase.api.Monitor;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelCodes;
import org.isophase.engine.Procedure;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;

/**
 * Registers atlases to the scan. Most sets of atlases lie alike, so once one is confirmed, the next
 * starts in its orientation, and all poses are searched only if that does not lead as far.
 */
final class AtlasRegistration {
  /**
   * A start has refined as far as a search would if it reaches this share of the reference's
   * similarity.
   */
  private static final double AS_GOOD = 0.8;

  private final ImageFile file;
  private final Scan scan;
  private final PaddedGrid padded;
  private final float[] values;
  private final Procedure procedure;
  private final LabelCodes labelCodes;
  private final JobContext context;
  private Optional<RegisteredAtlas> reference = Optional.empty();

  AtlasRegistration(ImageFile file, Procedure procedure, LabelCodes labelCodes, JobContext context)
      throws InputException {
    this.file = file;
    this.procedure = procedure;
    this.labelCodes = labelCodes;
    this.context = context;
    scan = prepare(file);
    padded = new PaddedGrid(scan.grid());
    values = padded.padded(scan.pyramid().finest().values());
  }

  Scan scan() {
    return scan;
  }

  PaddedGrid padded() {
    return padded;
  }

  /** The scan's standardised values on the padded grid. */
  float[] values() {
    return values;
  }

  /** Registers an atlas and brings it onto the padded grid. */
  RegisteredAtlas place(Atlas atlas, Monitor monitor) throws InputException {
    ImageFile image = context.read(atlas.image());
    ImageFile labels = context.read(atlas.labels());
    Scan own = prepare(image);
    var source = new Source(atlas, own, labels.image().grid(), labelCodes.encode(labels));
    Task task = Task.of(file, image).procedure(procedure).ofTwoBodies();
    int n = Math.max(scan.grid().dimension(), own.grid().dimension());
    AffineTransform start =
        reference
            .map(first -> Rotations.of(Rotations.vectorOf(first.pose())).withDimension(n))
            .orElse(AffineTransform.identity(n))
            .taking(Arrays.copyOf(centre(scan), n), Arrays.copyOf(centre(own), n));
    Task near = task.initial(start).intent(Intent.REFINE);
    if (reference.isEmpty()) {
      RegisteredAtlas searched = attempt(task, source, monitor);
      RegisteredAtlas best =
          searched.isConfirmed() ? searched : better(searched, attempt(near, source, monitor));
      reference = Optional.of(best).filter(RegisteredAtlas::isConfirmed);
      return best;
    }
    RegisteredAtlas refined = attempt(near, source, monitor);
    return refined.isConfirmed()
            && refined.similarity().value() >= AS_GOOD * reference.get().similarity().value()
        ? refined
        : better(refined, attempt(task, source, monitor));
  }

  private record Source(Atlas atlas, Scan scan, Grid labelGrid, char[] labels) {}

  private RegisteredAtlas attempt(Task task, Source source, Monitor monitor) throws InputException {
    Alignment found = context.engine().register(task, monitor);
    WarpedAtlas warped =
        WarpedAtlas.of(
            padded,
            found.fixedToMoving(),
            source.scan().pyramid().finest(),
            source.labelGrid(),
            source.labels(),
            monitor.workers());
    return new RegisteredAtlas(
        source.atlas(),
        found.linear(),
        found.verdict(),
        warped,
        PatchSimilarity.of(padded, values, warped));
  }

  private static RegisteredAtlas better(RegisteredAtlas first, RegisteredAtlas second) {
    if (first.isConfirmed() != second.isConfirmed()) {
      return first.isConfirmed() ? first : second;
    }
    return second.similarity().value() > first.similarity().value() ? second : first;
  }

  private Scan prepare(ImageFile image) throws InputException {
    return context
        .engine()
        .plan(procedure)
        .prepare(image.image(), image.path().toString(), context.monitor());
  }

  /** The centre of a scan's brightness. */
  private static double[] centre(Scan scan) {
    Shape shape = scan.grid().shape();
    float[] values = scan.pyramid().finest().values();
    double[] sum = new double[shape.rank()];
    double total = Double.MIN_NORMAL;
    for (int i = 0; i < values.length; i += values.length / 100_000 | 1) {
      if (values[i] > 0) {
        int[] index = shape.index(i);
        for (int axis = 0; axis < sum.length; axis++) {
          sum[axis] += (double) values[i] * index[axis];
        }
        total += values[i];
      }
    }
    return scan.grid().indexToPhysical().apply(Vectors.times(sum, 1 / total));
  }
}
