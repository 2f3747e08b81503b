package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;
import org.isophase.image.Image;
import org.isophase.io.Damage;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** A DICOM series, named by its folder or by any of its files. */
@Component(name = "org.isophase.format.dicom")
public final class DicomFormat implements ImageFormat {
  private static final int MOST_NAMED = 8;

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
    return !SeriesFinder.files(folder).isEmpty();
  }

  @Override
  public List<Path> parts(Path file) {
    try {
      return SeriesFinder.series(folderOrFile(file), new FormatContext(Workers.SERIAL, _ -> {}))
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
    return Damage.guard(file, () -> new SeriesReader(chosen(file, context), file, context).read());
  }

  @Override
  public List<Position> positions(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(
        file, () -> kinds(file, context).stream().map(kind -> Position.of(kind.name())).toList());
  }

  private static List<Kinds.Kind> kinds(Path file, FormatContext context)
      throws InputException, IOException {
    return Kinds.of(SeriesFinder.series(folderOrFile(file), context));
  }

  /** The image that the user chose, or else the first that the named file has a part in. */
  private static List<Instance> chosen(Path file, FormatContext context)
      throws InputException, IOException {
    List<Kinds.Kind> kinds = kinds(file, context);
    OptionalInt position = context.position(file, kinds.size());
    if (position.isPresent()) {
      return kinds.get(position.getAsInt()).instances();
    }
    boolean folder = Files.isDirectory(folderOrFile(file));
    List<Kinds.Kind> own =
        kinds.stream()
            .filter(
                kind ->
                    folder
                        || kind.instances().stream()
                            .anyMatch(instance -> instance.file().equals(file)))
            .toList();
    if (own.size() > 1) {
      context.warn(
          file,
          "it holds "
              + own.size()
              + " images ("
              + own.stream()
                  .limit(MOST_NAMED)
                  .map(Kinds.Kind::name)
                  .collect(Collectors.joining(", "))
              + (own.size() > MOST_NAMED ? " and more" : "")
              + "), and as no position was chosen, the first is read");
    }
    return own.getFirst().instances();
  }

  /** A DICOMDIR stands for all that lies around it. */
  private static Path folderOrFile(Path file) {
    return "DICOMDIR".equalsIgnoreCase(String.valueOf(file.getFileName()))
        ? file.toAbsolutePath().getParent()
        : file;
  }
}
