package org.isophase.format.nifti.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.osgi.service.component.annotations.Component;

/** The NIfTI format service. */
@Component(name = "org.isophase.format.nifti")
public final class NiftiFormat implements ImageFormat {
  @Override
  public String name() {
    return "NIfTI";
  }

  @Override
  public List<String> extensions() {
    return List.of(".nii.gz", ".nii", ".hdr", ".img", ".hdr.gz", ".img.gz");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    try (InputStream in = Gzip.decoded(new ByteArrayInputStream(head))) {
      return Header.hasMagic(in.readNBytes(Header.Version.ONE.size()));
    } catch (IOException _) {
      return false;
    }
  }

  @Override
  public List<Path> parts(Path file) {
    FilePair pair = FilePair.of(file);
    return pair.isSingle() ? List.of(file) : List.of(pair.header(), pair.data());
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    return NiftiReader.read(FilePair.of(file), context);
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    return image.grid().dimension() > 3
        ? Optional.of("NIfTI has at most three axes in space")
        : Optional.empty();
  }

  @Override
  public void write(Image image, Path file, FormatContext context) throws IOException {
    NiftiWriter.write(image, FilePair.of(file), context.workers());
  }
}
