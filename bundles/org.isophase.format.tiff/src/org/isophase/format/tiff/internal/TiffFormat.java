package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.Interleaving;
import org.isophase.io.Scaling;
import org.osgi.service.component.annotations.Component;

/** TIFF. It is written for ImageJ, or as OME-TIFF if the name or the size calls for that. */
@Component(name = "org.isophase.format.tiff")
public final class TiffFormat implements ImageFormat {
  @Override
  public String name() {
    return "TIFF";
  }

  @Override
  public List<String> extensions() {
    return List.of(".tif", ".tiff", ".btf");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    // A DICOM file may begin like a TIFF.
    return TiffFile.isTiff(head)
        && !new String(head, StandardCharsets.ISO_8859_1).startsWith("DICM", 128);
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    try (TiffReader reader = TiffReader.open(file, false, context)) {
      return Damage.guard(file, reader::whole);
    }
  }

  @Override
  public FrameSource open(Path file, FormatContext context) throws InputException, IOException {
    return TiffReader.open(file, true, context);
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    return Interleaving.whyNot(image);
  }

  @Override
  public void write(Image image, Path file, FormatContext context) throws IOException {
    writeFrames(FrameSource.of(image), file, context);
  }

  @Override
  public void writeFrames(FrameSource frames, Path file, FormatContext context) throws IOException {
    if (TiffWriter.isPlaced(frames.layout().grid())) {
      context.warn(
          Path.of(String.valueOf(file.getFileName())),
          "TIFF has no field for position and orientation, so only Isophase will read them back");
    }
    boolean ome = file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.ome\\.tiff?");
    new TiffWriter(Scaling.unscaled(frames, context.workers()), DataFiles.endsWith(file, ".btf"))
        .write(file, ome);
  }
}
