package org.isophase.results;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.isophase.io.FileTree;

/** The names of the files in a result folder, and the way back from one to its transforms. */
public final class ResultFolder {
  /** The summary, and the mark of a finished result. */
  public static final String SUMMARY = "result.json";

  /** The page for people. */
  public static final String REPORT = "report.html";

  /** The folder of a series's transforms. */
  public static final String FRAME_TRANSFORMS = "transforms/";

  static final String TRANSFORM = "transform.tfm";
  static final String DISPLACEMENT = "displacement.nii.gz";
  static final String INVERSE = "inverse-displacement.nii.gz";

  /** The map of a deformation's uncertainty. */
  public static final String UNCERTAINTY = "uncertainty.nii.gz";

  static final String REGISTERED = "registered";

  private static final String NUMBERED = FRAME_TRANSFORMS + "\\d+\\.[^/]*";
  private static final Comparator<String> BY_NUMBER =
      Comparator.<String>comparingInt(name -> name.indexOf('.'))
          .thenComparing(Comparator.naturalOrder());

  private ResultFolder() {}

  /**
   * The files that the result in a folder owns, with a Zarr store as one; none if it holds no
   * result.
   */
  public static List<Path> ownedFiles(Path folder) {
    return StoredResult.find(folder).map(StoredResult::files).orElse(List.of()).stream()
        .map(folder::resolve)
        .toList();
  }

  /** Whether a path is a folder with a registration's transform. */
  public static boolean isResult(Path path) {
    return Files.isDirectory(path)
        && (own(path, DISPLACEMENT).isPresent() || own(path, TRANSFORM).isPresent());
  }

  /** The transform of a result folder; any other path as it is. */
  public static Path transformFile(Path path) {
    return Files.isDirectory(path) ? own(path, DISPLACEMENT).orElse(path.resolve(TRANSFORM)) : path;
  }

  /** As {@link #transformFile}; of a stabilized series, the transform of each frame. */
  public static List<Path> transformFiles(Path path) {
    List<Path> files =
        StoredResult.find(path)
            .map(StoredResult::files)
            .orElseGet(() -> numberedTransforms(path))
            .stream()
            .filter(name -> name.matches(NUMBERED))
            .sorted(BY_NUMBER)
            .map(path::resolve)
            .toList();
    return files.isEmpty() ? List.of(transformFile(path)) : files;
  }

  /** The inverse that a result folder holds for a deformation. */
  public static Optional<Path> inverseFile(Path path) {
    return own(path, INVERSE);
  }

  /** The map of a deformation's uncertainty that a result folder holds. */
  public static Optional<Path> uncertaintyFile(Path path) {
    return own(path, UNCERTAINTY);
  }

  static List<String> numberedTransforms(Path folder) {
    return FileTree.entries(folder.resolve(FRAME_TRANSFORMS)).stream()
        .map(name -> FRAME_TRANSFORMS + name)
        .filter(name -> name.matches(NUMBERED))
        .sorted(BY_NUMBER)
        .toList();
  }

  /** A file of that name may be the user's. Without a summary, only its name can tell. */
  private static Optional<Path> own(Path folder, String name) {
    return Optional.of(folder.resolve(name))
        .filter(Files::exists)
        .filter(
            _ ->
                StoredResult.find(folder)
                    .map(result -> result.file(name).isPresent())
                    .orElse(true));
  }
}
