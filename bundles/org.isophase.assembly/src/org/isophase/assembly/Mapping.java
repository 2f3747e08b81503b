package org.isophase.assembly;

import java.io.Serializable;
import java.util.Locale;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.Transform;
import org.isophase.registration.graph.Pose;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.tensor.Shape;

/**
 * A linear transform or a field, in a form that can be sent to another process.
 *
 * @param lengths of the field's grid; none if it is linear
 */
public record Mapping(
    int dimension, Pose linear, int[] lengths, Pose indexToPhysical, float[][] steps)
    implements Serializable {
  /** A field is written on at most so many voxels. */
  private static final double FIELD_VOXELS = 1 << 21;

  /** The mapping of an {@link AffineTransform} or a {@link DisplacementField}. */
  public static Mapping of(Transform transform) {
    int n = transform.dimension();
    return transform instanceof DisplacementField field
        ? new Mapping(
            n,
            Pose.of(field.linear()),
            field.grid().shape().lengths(),
            Pose.of(field.grid().indexToPhysical()),
            IntStream.range(0, n).mapToObj(field::steps).toArray(float[][]::new))
        : new Mapping(
            n, Pose.of((AffineTransform) transform), new int[0], Pose.at(), new float[0][]);
  }

  /** Its linear part. */
  public AffineTransform affine() {
    return linear.affine().withDimension(dimension);
  }

  /**
   * Writes it into a result's folder of transforms under a number, and returns its name there.
   *
   * @param start the grid whose points it takes
   * @param physical whether that is measured in millimetres
   */
  public String write(int number, Model model, LargeGrid start, boolean physical, Output output)
      throws InputException {
    String stem = String.format(Locale.ROOT, "%s%04d", ResultFolder.FRAME_TRANSFORMS, number);
    if (model != Model.DEFORMABLE) {
      output.write(stem + ".tfm", affine());
      return stem + ".tfm";
    }
    LargeGrid coarse = start.shrunk(start.factorsFor(FIELD_VOXELS));
    Grid grid = coarse.part(coarse.region());
    DisplacementField field =
        transform() instanceof DisplacementField own ? own : DisplacementField.zero(grid, affine());
    output.write(stem + ".nii.gz", field, new Target(grid, physical, 1, 1));
    return stem + ".nii.gz";
  }

  /** The transform itself. */
  public Transform transform() {
    return lengths.length == 0
        ? affine()
        : new DisplacementField(
            new Grid(Shape.of(lengths), indexToPhysical.affine().withDimension(dimension)),
            steps,
            affine());
  }
}
