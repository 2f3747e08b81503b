package org.isophase.format.annotation.internal;

import ij.gui.Roi;
import ij.io.RoiDecoder;
import ij.io.RoiEncoder;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.NamedFormat;
import org.osgi.service.component.annotations.Component;

/** ImageJ's {@code .roi} files and its manager's {@code RoiSet.zip}, through ImageJ's own code. */
@Component(name = "org.isophase.format.annotation.imagej")
public final class RoiFormat extends NamedFormat implements GeometryFormat {
  private static final String MAGIC = "Iout";

  /** A vertex takes about so many times the room that it has in the file. */
  private static final int MEMORY_PER_BYTE = 32;

  /** Makes the service. */
  public RoiFormat() {
    super("ImageJ ROI", List.of("roi"), ".roi", ".zip");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    return start.startsWith(MAGIC) || start.startsWith("PK\3\4") && start.contains(".roi");
  }

  @Override
  public Geometry read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(file, () -> regions(file, context));
  }

  @Override
  public boolean canWrite(Geometry geometry) {
    return geometry instanceof RoiSet;
  }

  @Override
  public void write(Geometry geometry, Path file, FormatContext context)
      throws InputException, IOException {
    RoiSet set = (RoiSet) geometry;
    if (!DataFiles.endsWith(file, ".zip")) {
      if (set.regions().size() > 1) {
        throw new InputException(
            file.getFileName(),
            "it can hold one of the " + set.regions().size() + " regions",
            "write a .zip file");
      }
      Files.write(file, RoiEncoder.saveAsByteArray(set.regions().getFirst()));
      return;
    }
    try (var zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (int i = 0; i < set.regions().size(); i++) {
        var entry = new ZipEntry(set.names().get(i));
        // The same regions give the same bytes.
        entry.setTimeLocal(LocalDateTime.of(1980, 2, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(RoiEncoder.saveAsByteArray(set.regions().get(i)));
      }
    }
  }

  private static RoiSet regions(Path file, FormatContext context)
      throws InputException, IOException {
    context.checkSize(file, Files.size(file), MEMORY_PER_BYTE, PixelType.UINT8);
    try (InputStream in = Files.newInputStream(file)) {
      if (in.read() != 'P') {
        String name = String.valueOf(file.getFileName());
        return new RoiSet(List.of(name), List.of(decoded(Files.readAllBytes(file), name)));
      }
    }
    Map<String, Roi> regions = new LinkedHashMap<>();
    try (var zip = new ZipFile(file.toFile())) {
      double bytes = 0;
      for (ZipEntry entry : zip.stream().<ZipEntry>map(Objects::requireNonNull).toList()) {
        // A Mac's archiver adds a hidden twin of each file.
        if (entry.getName().endsWith(".roi") && !entry.getName().startsWith("__MACOSX/")) {
          bytes += entry.getSize();
          context.checkSize(file, bytes, MEMORY_PER_BYTE, PixelType.UINT8);
          try (InputStream in = zip.getInputStream(entry)) {
            regions.put(
                entry.getName(), decoded(in.readNBytes((int) entry.getSize()), entry.getName()));
          }
        }
      }
    }
    if (regions.isEmpty()) {
      throw new Damage("it is an archive without any of ImageJ's regions", "unpack it");
    }
    return new RoiSet(List.copyOf(regions.keySet()), List.copyOf(regions.values()));
  }

  private static Roi decoded(byte[] bytes, String name) {
    try {
      Roi region = new RoiDecoder(bytes, name).getRoi();
      var extent = region.getFloatBounds();
      if (Math.abs(extent.x) + Math.abs(extent.y) + extent.width + extent.height < 1e8
          && new RoiSet(List.of(name), List.of(region)).size() >= 0) {
        return region;
      }
    } catch (IOException | RuntimeException | OutOfMemoryError _) {
      // ImageJ follows whatever counts and offsets a damaged file gives it.
    }
    throw new Damage("'" + name + "' is not a region of ImageJ's, or it is cut off");
  }
}
