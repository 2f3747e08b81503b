package org.isophase.format.nifti.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.BSplineTransform;
import org.isophase.io.Damage;
import org.isophase.io.Space;
import org.isophase.tensor.Shape;
import org.osgi.service.component.annotations.Component;

/** NiftyReg's deformation fields, which hold positions in RAS. Their header tells them. */
@Component(name = "org.isophase.format.nifti.niftyreg", service = TransformFormat.class)
public final class NiftyRegFormat extends StatedField {
  /** A spline is sampled so many times to a cell, which is each voxel by default. */
  private static final int REFINEMENT = 5;

  /** Makes the service. */
  public NiftyRegFormat() {
    super("NiftyReg deformation", "niftyreg", Convention.RAS_POSITIONS);
  }

  /** Our offsets, from those of the control points of {@code reg_f3d}'s cubic spline. */
  static Image offsetsOfSpline(Image controls, Path file, FormatContext context)
      throws InputException {
    Grid nodes = controls.grid();
    int n = nodes.dimension();
    double[] coefficients =
        controls.planes().stream()
            .flatMapToDouble(plane -> IntStream.range(0, plane.count()).mapToDouble(plane::get))
            .toArray();
    // Only the cells between the second node and the last but one have their whole support.
    int[] lengths =
        Arrays.stream(nodes.shape().lengths()).map(length -> (length - 3) * REFINEMENT).toArray();
    Damage.unless(
        Arrays.stream(lengths).allMatch(length -> length > 0),
        "its spline has too few control points");
    context.checkSize(file, Region.of(lengths).voxels(), 3 * n, PixelType.FLOAT32);
    AffineTransform fine =
        AffineTransform.scaling(1.0 / REFINEMENT, 1.0 / REFINEMENT, 1.0 / REFINEMENT)
            .then(AffineTransform.translation(1 + 1e-6, 1 + 1e-6, 1 + 1e-6))
            .withDimension(n);
    Grid grid = new Grid(Shape.of(lengths), fine.then(nodes.indexToPhysical()));
    var spline = new BSplineTransform(nodes, 3, coefficients);
    return Image.of(
        grid,
        Channels.DISPLACEMENT,
        1,
        sampled(grid, point -> Vectors.minus(spline.apply(point), point), context.workers()));
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving.dimension() <= 3;
  }

  @Override
  public int gridsNeeded() {
    return 1;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    int n = fixedToMoving.dimension();
    Grid grid = context.fixedGrid().orElseThrow().withDimension(n);
    Transform inRas = Transform.chain(List.of(fixedToMoving, Space.RAS.withDimension(n)));
    Image positions =
        Image.of(grid, Channels.MULTIPLE, 1, sampled(grid, inRas::apply, context.workers()));
    NiftiWriter.write(
        FrameSource.of(
            KeptFields.withIntent(positions, Convention.VECTOR, 0)
                .withField(KeptFields.INTENT_NAME, Convention.NIFTYREG)),
        FilePair.of(file),
        context);
  }
}
