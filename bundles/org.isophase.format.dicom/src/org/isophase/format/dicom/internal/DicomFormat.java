package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.NamedFormat;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** A DICOM series, named by its folder or by any of its files. */
@Component(name = "org.isophase.format.dicom")
public final class DicomFormat extends NamedFormat implements ImageFormat {
  private static final int MOST_NAMED = 8;

  /** Makes the service. */
  public DicomFormat() {
    super("DICOM", ".dcm", ".ima", ".dicom");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return DicomFile.isDicom(head) && !RegistrationFormat.holds(head);
  }

  @Override
  public boolean recognisesFolder(Path folder) throws IOException {
    return !SeriesFinder.files(folder).isEmpty();
  }

  @Override
  public List<Path> parts(Path file) {
    try {
      return SeriesFinder.series(folderOrFile(file), new FormatContext(Workers.SERIAL)).stream()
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
            Regions.holds(DicomFile.head(file))
                ? Regions.of(file, context).read(file, context)
                : new SeriesReader(chosen(file, context), file, context).read());
  }

  @Override
  public List<Position> positions(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(
        file,
        () ->
            Regions.holds(DicomFile.head(file))
                ? Regions.of(file, context.quiet()).positions()
                : kinds(file, context).stream().map(kind -> Position.of(kind.name())).toList());
  }

  /** A result is read back and moved on, for which one file serves better than a series. */
  @Override
  public boolean suitsResults() {
    return false;
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    return SeriesWriter.whyNot(image);
  }

  /**
   * A name with one of our endings is a file: a dose, the outlines of labels, or one slice. Any
   * other is a folder.
   */
  @Override
  public void write(Image image, Path file, FormatContext context) throws IOException {
    boolean folder = extensions().stream().noneMatch(ending -> DataFiles.endsWith(file, ending));
    Damage.carried(
        file.getFileName(),
        () -> {
          var writer = new SeriesWriter(image, context);
          if (writer.isDose()) {
            writer.writeDose(folder ? Files.createDirectories(file).resolve("00001.dcm") : file);
          } else if (!folder && image.meaning().isLabels()) {
            new StructureSetWriter(file, context).write(image);
          } else {
            writer.writeSlices(file, folder);
          }
          return file;
        });
  }

  @Override
  public void writeBlocks(LazyImage image, Path file, FormatContext context) throws InputException {
    throw new InputException(
        file.getFileName(),
        "the image is too large to be written as DICOM",
        "write a .ome.zarr or a .ome.tif");
  }

  /** Only a series that Isophase wrote, since a scanner's may be the only copy. */
  @Override
  public boolean holdsOnlyAnImage(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return false;
    }
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        if (!String.valueOf(file.getFileName()).matches("\\d{5,}\\.dcm")
            || !new String(DicomFile.head(file), StandardCharsets.ISO_8859_1)
                .contains(Attributes.IMPLEMENTATION)) {
          return false;
        }
      }
    }
    return true;
  }

  private static List<Kinds.Kind> kinds(Path file, FormatContext context)
      throws InputException, IOException {
    return Kinds.of(SeriesFinder.series(folderOrFile(file), context));
  }

  /** The image that the user chose, or else the first that the named file has a part in. */
  static List<Instance> chosen(Path file, FormatContext context)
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
