package org.isophase.format.nifti.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Samples;
import org.isophase.io.Gzip;
import org.isophase.io.RawFormat;
import org.isophase.io.Voxels;
import org.osgi.service.component.annotations.Component;

/** NIfTI, and its forerunner Analyze, which is only read. */
@Component(name = "org.isophase.format.nifti", service = ImageFormat.class)
public final class NiftiFormat extends RawFormat {
  /** Makes the service. */
  public NiftiFormat() {
    super("NIfTI", ".nii.gz", ".nii", ".hdr", ".img", ".hdr.gz", ".img.gz");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return Header.hasMagic(Gzip.start(head, Header.Version.ONE.size()));
  }

  @Override
  public List<Path> parts(Path file) {
    FilePair pair = FilePair.of(file);
    return pair.isSingle() ? List.of(file) : List.of(pair.header(), pair.data());
  }

  @Override
  protected Image decode(Path file, FormatContext context, Voxels.Loader loader)
      throws InputException, IOException {
    return NiftiReader.read(FilePair.of(file), Optional.empty(), context, loader);
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    return image.grid().dimension() > 3
        ? Optional.of("NIfTI has at most three axes in space")
        : Optional.empty();
  }

  @Override
  public void writeBlocks(LazyImage image, Path file, FormatContext context)
      throws InputException, IOException {
    if (image.kind().channels() == Channels.DISPLACEMENT
        && image.kind().frames() == 1
        && ComponentLayout.of(image.kind()).isEmpty()
        && image.grid().region().voxels() < Samples.MAX_BYTES) {
      NiftiWriter.writeField(image, FilePair.of(file), context);
    } else {
      super.writeBlocks(image, file, context);
    }
  }

  @Override
  public void writeFrames(FrameSource frames, Path file, FormatContext context) throws IOException {
    NiftiWriter.write(frames, FilePair.of(file), context);
  }
}
