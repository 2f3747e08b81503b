package org.isophase.format.nifti.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;
import org.isophase.io.Offsets;
import org.isophase.io.RawFrames;
import org.isophase.tensor.Workers;

/** A field in NIfTI of a convention that the user names, whatever its header says. */
abstract class StatedField extends NamedFormat implements TransformFormat {
  private final Convention convention;

  StatedField(String name, String id, Convention convention) {
    super(name, List.of(id));
    this.convention = convention;
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return false;
  }

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    Image offsets =
        RawFrames.read(
            file,
            context,
            loader ->
                NiftiReader.read(FilePair.of(file), Optional.of(convention), context, loader));
    if (offsets.channels() != Channels.DISPLACEMENT
        || offsets.channelCount() != offsets.grid().dimension()) {
      throw new InputException(
          file, "it does not hold a number for each axis at each voxel", "give a field");
    }
    return Damage.guard(file, () -> Offsets.field(offsets, context.workers()));
  }

  /** The components of a function of the place, at each voxel of a grid. */
  static List<Samples> sampled(Grid grid, UnaryOperator<double[]> function, Workers workers) {
    List<Samples> planes = Samples.zeros(PixelType.FLOAT32, grid.shape().size(), grid.dimension());
    workers.forRanges(
        grid.shape().size(),
        100,
        (from, to) -> {
          for (int voxel = from; voxel < to; voxel++) {
            double[] value = function.apply(grid.point(voxel));
            for (int axis = 0; axis < value.length; axis++) {
              planes.get(axis).set(voxel, value[axis]);
            }
          }
        });
    return planes;
  }
}
