package org.isophase.job.label.internal;

import java.util.Arrays;
import java.util.Optional;
import org.isophase.api.Monitor;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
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
final class Placement {
  /** A start has led as far as a search would if it reaches this share of the leader's likeness. */
  private static final double AS_GOOD = 0.8;

  private final ImageFile file;
  private final Scan scan;
  private final Canvas canvas;
  private final float[] values;
  private final Procedure procedure;
  private final Palette palette;
  private final JobContext context;
  private Optional<Voter> leader = Optional.empty();

  Placement(ImageFile file, Procedure procedure, Palette palette, JobContext context)
      throws InputException {
    this.file = file;
    this.procedure = procedure;
    this.palette = palette;
    this.context = context;
    scan = prepare(file);
    canvas = new Canvas(scan.grid());
    values = canvas.padded(scan.pyramid().finest().values());
  }

  Scan scan() {
    return scan;
  }

  Canvas canvas() {
    return canvas;
  }

  /** The scan's standardised values on the canvas. */
  float[] values() {
    return values;
  }

  /** Registers an atlas and brings it onto the canvas. */
  Voter place(Atlas atlas, Monitor monitor) throws InputException {
    ImageFile image = context.read(atlas.image());
    ImageFile labels = context.read(atlas.labels());
    Scan own = prepare(image);
    var source = new Source(atlas, own, labels.image().grid(), palette.encode(labels));
    Task task =
        Task.of(file.image(), image.image())
            .procedure(procedure)
            .named(Task.Role.FIXED, file.path().toString())
            .named(Task.Role.MOVING, atlas.image().toString());
    int n = Math.max(scan.grid().dimension(), own.grid().dimension());
    AffineTransform start =
        leader
            .map(first -> Rotations.of(Rotations.vectorOf(first.pose())).withDimension(n))
            .orElse(AffineTransform.identity(n))
            .taking(Arrays.copyOf(centre(scan), n), Arrays.copyOf(centre(own), n));
    Task near = task.initial(start).procedure(procedure.preferring("auto.search=none"));
    if (leader.isEmpty()) {
      Voter searched = attempt(task, source, monitor);
      Voter best =
          searched.isConfirmed() ? searched : better(searched, attempt(near, source, monitor));
      leader = Optional.of(best).filter(Voter::isConfirmed);
      return best;
    }
    Voter led = attempt(near, source, monitor);
    return led.isConfirmed() && led.likeness().value() >= AS_GOOD * leader.get().likeness().value()
        ? led
        : better(led, attempt(task, source, monitor));
  }

  private record Source(Atlas atlas, Scan scan, Grid labelGrid, char[] labels) {}

  private Voter attempt(Task task, Source source, Monitor monitor) throws InputException {
    Alignment found = context.engine().register(task, monitor);
    Warped warped =
        Warped.of(
            canvas,
            found.fixedToMoving(),
            source.scan().pyramid().finest(),
            source.labelGrid(),
            source.labels(),
            monitor.workers());
    return new Voter(
        source.atlas(),
        found.linear(),
        found.verdict(),
        warped,
        Likeness.of(canvas, values, warped));
  }

  private static Voter better(Voter first, Voter second) {
    if (first.isConfirmed() != second.isConfirmed()) {
      return first.isConfirmed() ? first : second;
    }
    return second.likeness().value() > first.likeness().value() ? second : first;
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
