package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.io.Damage;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** A DICOM series, named by its folder or by any of its files. */
@Component(name = "org.isophase.format.dicom")
public final class DicomFormat implements ImageFormat {
  @Override
  public String name() {
    return "DICOM";
  }

  @Override
  public List<String> extensions() {
    return List.of(".dcm", ".ima", ".dicom");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return DicomFile.isDicom(head);
  }

  @Override
  public boolean recognisesFolder(Path folder) throws IOException {
    return !Catalogue.files(folder).isEmpty();
  }

  @Override
  public List<Path> parts(Path file) {
    try {
      return Catalogue.series(folderOrFile(file), new FormatContext(Workers.SERIAL, _ -> {}))
          .stream()
          .map(Instance::file)
          .sorted(Comparator.comparing(Path::toAbsolutePath))
          .toList();
    } catch (InputException | IOException _) {
      return List.of(file);
    }
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(
        file,
        () ->
            new SeriesReader(Catalogue.series(folderOrFile(file), context), file, context).read());
  }

  /** A DICOMDIR stands for all that lies around it. */
  private static Path folderOrFile(Path file) {
    return "DICOMDIR".equalsIgnoreCase(String.valueOf(file.getFileName()))
        ? file.toAbsolutePath().getParent()
        : file;
  }
}
