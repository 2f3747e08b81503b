package org.isophase.format.jpeg.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Jpeg;
import org.osgi.service.component.annotations.Component;

/** JPEG. As in ITK and ImageJ, pixels stay in their stored order, whatever a camera's tag says. */
@Component(name = "org.isophase.format.jpeg")
public final class JpegFormat implements ImageFormat {
  @Override
  public String name() {
    return "JPEG";
  }

  @Override
  public List<String> extensions() {
    return List.of(".jpg", ".jpeg");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return Arrays.equals(Arrays.copyOf(head, 3), new byte[] {-1, (byte) 0xd8, -1});
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    context.checkSize(file, Files.size(file), 1, PixelType.UINT8);
    return Damage.guard(file, () -> Jpeg.decode(Files.readAllBytes(file), file, context));
  }
}
