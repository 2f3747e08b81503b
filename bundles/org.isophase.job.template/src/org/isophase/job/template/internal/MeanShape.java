package org.isophase.job.template.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The step from a draft to the group's mean. Each member's transform, less its rigid motion, says
 * how it differs from the draft in size and shape. The next draft is this one moved by the mean of
 * those, so that from there they cancel.
 *
 * @param nextToDraft takes points of the next draft to this one; a field if the members' are
 * @param nextToPoses for each member, the affine transform from the next draft to it
 * @param central the place among the members of the one whose pose is most central
 * @param shift the root mean square of the step within the foreground, in voxels
 * @param standardError the same of the members round their mean, over the root of their number
 */
record MeanShape(
    Transform nextToDraft,
    List<AffineTransform> nextToPoses,
    int central,
    double shift,
    double standardError) {
  /** The mean of fields is smooth, so it is taken on a grid this much coarser than the draft's. */
  private static final double COARSER = 2;

  /** No step may shrink a volume below this share, so that every field has an inverse. */
  private static final double LEAST_JACOBIAN = 0.05;

  /** So many points tell the members' spread to a few per cent. */
  private static final int SPREAD_POINTS = 500;

  /** Reads the transform of a member, by its place among them. */
  interface Transforms {
    Transform of(int member) throws InputException;
  }

  /** Finds the step from the members' affine fits and their whole transforms, read one by one. */
  static MeanShape of(
      Foreground draft, List<AffineTransform> fits, Transforms transforms, Workers workers)
      throws InputException {
    List<double[]> points = draft.points();
    double[] centre = PoseMeans.centre(points);
    List<AffineTransform> poses = fits.stream().map(fit -> PoseMeans.rigid(fit, centre)).toList();
    List<AffineTransform> strains =
        IntStream.range(0, fits.size())
            .mapToObj(i -> fits.get(i).then(poses.get(i).inverse()))
            .toList();
    AffineTransform strain =
        AffineTransform.of(
            PoseMeans.centre(strains.stream().map(AffineTransform::linear).toList()),
            PoseMeans.centre(strains.stream().map(AffineTransform::offset).toList()));
    int central = PoseMeans.mostCentral(poses);
    AffineTransform back = PoseMeans.mean(poses, poses.get(central), centre).inverse();
    Grid grid = draft.image().grid();
    Transform mean =
        transforms.of(0) instanceof DisplacementField
            ? meanField(grid, poses, transforms, workers)
            : strain;
    List<double[]> few = points.subList(0, Math.min(points.size(), SPREAD_POINTS));
    double spread = 0;
    for (int member = 0; member < fits.size(); member++) {
      Transform own = Transform.chain(List.of(transforms.of(member), poses.get(member).inverse()));
      spread += meanSquare(own, mean, few) / fits.size();
    }
    return new MeanShape(
        after(
            back,
            mean instanceof DisplacementField field ? field.inverse(workers) : strain.inverse()),
        fits.stream().map(fit -> back.then(strain.inverse()).then(fit)).toList(),
        central,
        Math.sqrt(meanSquare(AffineTransform.identity(grid.dimension()), mean, points))
            / grid.meanSpacing(),
        Math.sqrt(spread / fits.size()) / grid.meanSpacing());
  }

  private static double meanSquare(Transform a, Transform b, List<double[]> points) {
    return points.stream()
        .mapToDouble(point -> Math.pow(Vectors.distance(a.apply(point), b.apply(point)), 2))
        .average()
        .orElse(Double.NaN);
  }

  /** This step with its field taken on the next draft's grid. */
  MeanShape on(Grid next, Workers workers) {
    return nextToDraft instanceof DisplacementField field
        ? new MeanShape(field.on(next, workers), nextToPoses, central, shift, standardError)
        : this;
  }

  /** The transform from the next draft to a subject, given that from this draft. */
  Transform leadingTo(Transform draftToSubject, Workers workers) {
    if (nextToDraft instanceof DisplacementField step) {
      DisplacementField field =
          draftToSubject instanceof DisplacementField own
              ? own
              : DisplacementField.zero(step.grid(), (AffineTransform) draftToSubject);
      return after(step.linear(), field).after(step, workers).unfolded(LEAST_JACOBIAN, workers);
    }
    return after((AffineTransform) nextToDraft, draftToSubject);
  }

  private static DisplacementField meanField(
      Grid draft, List<AffineTransform> poses, Transforms transforms, Workers workers)
      throws InputException {
    int n = draft.dimension();
    int[] lengths = new int[n];
    Arrays.setAll(lengths, axis -> (int) (draft.shape().length(axis) / COARSER) + 2);
    Grid grid = draft.resized(Shape.of(lengths), Vectors.times(draft.spacings(), COARSER));
    float[][] sums = new float[n][grid.shape().size()];
    for (int member = 0; member < poses.size(); member++) {
      var field = (DisplacementField) transforms.of(member);
      Image offsets =
          field
              .withLinear(field.linear().then(poses.get(member).inverse()))
              .offsetsOn(grid, workers);
      for (int axis = 0; axis < n; axis++) {
        float[] part = offsets.values(axis, 0, workers).values();
        for (int i = 0; i < part.length; i++) {
          sums[axis][i] += part[i] / poses.size();
        }
      }
    }
    List<Samples> planes =
        Stream.of(sums).map(sum -> Samples.of(PixelType.FLOAT32, sum, workers)).toList();
    return DisplacementField.ofOffsets(Image.of(grid, Channels.DISPLACEMENT, 1, planes), workers)
        .unfolded(LEAST_JACOBIAN, workers);
  }

  private static Transform after(AffineTransform first, Transform second) {
    return second instanceof DisplacementField field
        ? after(first, field)
        : first.then((AffineTransform) second);
  }

  /** Steps are counted in voxels, so moving their grid moves them exactly. */
  private static DisplacementField after(AffineTransform first, DisplacementField second) {
    return second.between(first, AffineTransform.identity(first.dimension()));
  }
}
