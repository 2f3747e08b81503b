package org.isophase.format.nifti.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Offsets;
import org.isophase.io.Space;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/**
 * FSL's warps, as {@code fnirt --fout} and {@code convertwarp} write them: three volumes on the
 * fixed grid, which lead to the moving image's scaled voxels.
 */
@Component(name = "org.isophase.format.nifti.fnirt", service = TransformFormat.class)
public final class FnirtFormat extends StatedField {
  /** Makes the service. */
  public FnirtFormat() {
    super("FSL warp", "fnirt", Convention.FNIRT);
  }

  /** Our offsets. As in FSL, the volumes hold positions if they vary less without those. */
  static Image offsets(Image volumes, Optional<Grid> moving) {
    if (moving.isEmpty()) {
      throw new Damage(
          "an FSL warp has no meaning without its moving image",
          Remedy.of("name it").with("moving"));
    }
    Grid grid = volumes.grid();
    AffineTransform own = Space.fsl(grid);
    // Offsets keeps its origin at the voxel, so the grid is placed in FSL's space meanwhile.
    Image stored = volumes.on(grid.moved(own));
    Image relative = Offsets.of(stored, AffineTransform.identity(3), true);
    Image positions = spread(relative) < spread(stored) ? stored : plusPlaces(stored);
    return Offsets.of(positions.on(grid), Space.fsl(moving.get()).inverse(), true);
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving.dimension() == 3;
  }

  @Override
  public int gridsNeeded() {
    return 2;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    Grid grid = context.fixedGrid().orElseThrow().withDimension(3);
    AffineTransform own = Space.fsl(grid);
    Transform inFsl =
        Transform.chain(List.of(fixedToMoving, Space.fsl(context.movingGrid().orElseThrow())));
    List<Samples> planes =
        sampled(
            grid, point -> Vectors.minus(inFsl.apply(point), own.apply(point)), context.workers());
    Image volumes =
        KeptFields.withIntent(Image.of(grid, Channels.GREY, 3, planes), Convention.FNIRT_FIELD, 0);
    NiftiWriter.write(FrameSource.of(volumes), FilePair.of(file), context);
  }

  private static Image plusPlaces(Image offsets) {
    Grid opposite = offsets.grid().moved(AffineTransform.scaling(-1, -1, -1));
    return Offsets.of(offsets.on(opposite), AffineTransform.identity(3), true);
  }

  private static double spread(Image vectors) {
    double sum = 0;
    for (Samples plane : vectors.planes()) {
      Intensities values =
          Intensities.of(plane.toFloats(vectors.slope(), vectors.intercept(), Workers.SERIAL));
      sum += values.quantile(0.9) - values.quantile(0.1);
    }
    return sum;
  }
}
