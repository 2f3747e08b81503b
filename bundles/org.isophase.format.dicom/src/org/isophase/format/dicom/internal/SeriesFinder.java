package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.jspecify.annotations.Nullable;

/** Finds the series that a folder or a file stands for. */
final class SeriesFinder {
  private static final int MAX_DEPTH = 6;
  private static final int MAX_FILES = 500_000;
  private static final int MOST_LISTED = 20;

  private SeriesFinder() {}

  /** The DICOM files in a folder; if it has no image of its own, those below it. */
  static List<Path> files(Path folder) throws IOException {
    List<Path> own = files(folder, 1);
    return own.stream().anyMatch(SeriesFinder::mayBeImage) ? own : files(folder, MAX_DEPTH);
  }

  /** The DICOM files in a file's folder. */
  static List<Path> beside(Path file) throws IOException {
    Path folder = file.toAbsolutePath().getParent();
    return Files.isReadable(folder) ? files(folder, 1) : List.of();
  }

  /** A report or a presentation state is none; a damaged file may be one. */
  private static boolean mayBeImage(Path file) {
    try {
      return instance(file).isPresent();
    } catch (IOException | InputException _) {
      return true;
    }
  }

  /** The only series of a folder, or the one in its folder that a file belongs to. */
  static List<Instance> series(Path path, FormatContext context)
      throws IOException, InputException {
    return Files.isDirectory(path) ? ofFolder(path, context) : ofFile(path, context);
  }

  private static List<Instance> ofFolder(Path folder, FormatContext context)
      throws IOException, InputException {
    List<List<Instance>> all = new ArrayList<>();
    for (Path file : files(folder)) {
      context.workers().checkCancelled();
      instance(file)
          .ifPresent(
              instance ->
                  all.stream()
                      .filter(series -> series.getFirst().joins(instance))
                      .findFirst()
                      .ifPresentOrElse(
                          series -> series.add(instance),
                          () -> all.add(new ArrayList<>(List.of(instance)))));
    }
    if (all.isEmpty()) {
      throw new InputException(
          folder, "it holds no DICOM image", "name a file, or the folder of a series");
    }
    // A radiotherapy export keeps its doses beside the images.
    Predicate<List<Instance>> dose =
        series -> series.getFirst().sopClass().equals(SopClass.DOSE.uid());
    if (!all.stream().allMatch(dose)) {
      all.removeIf(dose);
    }
    if (all.size() > 1) {
      String listed =
          all.stream()
              .limit(MOST_LISTED)
              .map(
                  series ->
                      series.getFirst().label()
                          + " ("
                          + series.size()
                          + (series.size() == 1 ? " file: " : " files, such as ")
                          + folder.relativize(series.getFirst().file())
                          + ")")
              .collect(Collectors.joining(", ", "", all.size() > MOST_LISTED ? " and more" : ""));
      throw new InputException(
          folder,
          "it holds " + all.size() + " DICOM series: " + listed,
          "name any file of the one that you want");
    }
    return withoutCopies(all.getFirst());
  }

  private static List<Instance> ofFile(Path file, FormatContext context)
      throws IOException, InputException {
    Optional<Instance> found = instance(file);
    if (found.isEmpty()) {
      throw new InputException(
          file, SopClass.whyNoImage(DicomFile.header(file)), "name an image's file, or its folder");
    }
    Instance named = found.get();
    List<Instance> series = new ArrayList<>(List.of(named));
    for (Path sibling : beside(file)) {
      context.workers().checkCancelled();
      try {
        instance(sibling).filter(named::joins).ifPresent(series::add);
      } catch (InputException _) {
        context.warn(
            file,
            "the damaged file "
                + sibling.getFileName()
                + " beside it is left out, and may belong to its series");
      }
    }
    // The order must not depend on which file was named.
    return withoutCopies(series).stream()
        .sorted(Comparator.comparing(instance -> instance.file().toAbsolutePath()))
        .toList();
  }

  private static List<Instance> withoutCopies(List<Instance> series) {
    Set<String> seen = new HashSet<>();
    return series.stream().filter(instance -> seen.add(instance.identity())).toList();
  }

  private static Optional<Instance> instance(Path file) throws IOException, InputException {
    return Damage.guard(file, () -> Instance.of(file, DicomFile.header(file)));
  }

  private static List<Path> files(Path folder, int depth) throws IOException {
    List<Path> found = new ArrayList<>();
    Files.walkFileTree(
        folder,
        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
        depth,
        new SimpleFileVisitor<Path>() {
          private int seen;

          @Override
          public FileVisitResult preVisitDirectory(
              @Nullable Path below, @Nullable BasicFileAttributes attributes) {
            return below != null && DataFiles.isZarrStore(below)
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(
              @Nullable Path file, @Nullable BasicFileAttributes attributes) {
            if (file != null && isDicom(file)) {
              found.add(file);
            }
            return ++seen < MAX_FILES ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
          }
        });
    return found.stream().sorted().toList();
  }

  /** A file named like DICOM counts whatever it holds, so that a ruined slice is noticed. */
  private static boolean isDicom(Path file) {
    String name = String.valueOf(file.getFileName());
    if (!Files.isRegularFile(file) || name.startsWith(".") || name.equalsIgnoreCase("DICOMDIR")) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return DataFiles.endsWith(file, ".dcm") || DicomFile.isDicom(in.readNBytes(132));
    } catch (IOException _) {
      return false;
    }
  }
}
