package org.isophase.io;

import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Workers;

/** Turns other programs' fields into ours: offsets in LPS, from fixed to moving points. */
public final class Offsets {
  private Offsets() {}

  /**
   * From an image with a plane for each axis.
   *
   * @param toLps takes its vectors into LPS
   * @param positions whether a vector says where its voxel goes, rather than how far
   */
  public static Image of(Image vectors, AffineTransform toLps, boolean positions) {
    Grid grid = vectors.grid();
    int n = vectors.planes().size();
    AffineTransform turn = toLps.withDimension(n);
    List<Samples> planes = Samples.zeros(PixelType.FLOAT32, grid.shape().size(), n);
    double[] stored = new double[n];
    double[] turned = new double[n];
    double[] index = new double[grid.dimension()];
    double[] place = new double[grid.dimension()];
    for (int voxel = 0; voxel < grid.shape().size(); voxel++) {
      for (int axis = 0; axis < n; axis++) {
        stored[axis] =
            vectors.slope() * vectors.planes().get(axis).get(voxel) + vectors.intercept();
      }
      turn.apply(stored, turned);
      if (positions) {
        for (int axis = 0; axis < index.length; axis++) {
          index[axis] = voxel / grid.shape().stride(axis) % grid.shape().length(axis);
        }
        grid.indexToPhysical().apply(index, place);
      }
      for (int axis = 0; axis < n; axis++) {
        planes.get(axis).set(voxel, turned[axis] - place[axis]);
      }
    }
    return Image.of(grid, Channels.DISPLACEMENT, 1, planes);
  }

  /** The mapping of an image of offsets, which must be finite. */
  public static DisplacementField field(Image offsets, Workers workers) {
    if (!offsets.planes().stream()
        .allMatch(
            plane ->
                IntStream.range(0, plane.count()).allMatch(i -> Math.abs(plane.get(i)) < 1e30))) {
      throw new Damage("some of its offsets are not finite", "check how the field was made");
    }
    return DisplacementField.ofOffsets(offsets, workers);
  }

  /** The inverse of a field that leads from moving to fixed points, as some of 3D Slicer's do. */
  public static DisplacementField reversed(DisplacementField field, Workers workers) {
    if (!(field.leastJacobian(workers) > 0) || !field.linear().isInvertible()) {
      throw new Damage(
          "its field leads from moving to fixed points, and folds, so it cannot be reversed",
          "invert it in 3D Slicer, and save it again");
    }
    return field.inverse(workers);
  }
}
