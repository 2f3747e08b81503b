package org.isophase.format.nifti.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.Offsets;
import org.isophase.io.RawFrames;

/** A field in NIfTI whose header does not say what its vectors mean, so that the user must. */
abstract class StatedField implements TransformFormat {
  private final Convention convention;

  StatedField(Convention convention) {
    this.convention = convention;
  }

  @Override
  public String name() {
    return "NIfTI field";
  }

  @Override
  public List<String> ids() {
    return List.of(convention.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  @Override
  public List<String> extensions() {
    return List.of();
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
}
