package org.isophase.results;

import com.google.gson.JsonArray;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The member of a summary by which a viewer finds the inputs again. Only the output knows where the
 * summary goes, so the member is added to the finished text.
 */
final class InputFolders {
  private static final String MEMBER = ",\n  \"inputFolders\": ";

  /** A summary stays readable however many folders a job reads. */
  private static final int MOST = 100;

  private InputFolders() {}

  /** Lists the folders of the inputs as seen from a result folder, in place of an earlier list. */
  static void note(Path summary, Path result, List<Path> inputs) throws IOException {
    Path base = real(result);
    List<Path> folders = new ArrayList<>();
    for (Path folder :
        inputs.stream()
            .map(input -> input.toAbsolutePath().resolveSibling(""))
            .distinct()
            .toList()) {
      if (folders.size() < MOST && folders.stream().noneMatch(known -> isDeepIn(folder, known))) {
        folders.add(folder);
      }
    }
    JsonArray list = new JsonArray();
    folders.stream()
        .map(InputFolders::real)
        .map(folder -> folder.getRoot().equals(base.getRoot()) ? base.relativize(folder) : folder)
        .map(folder -> folder.toString().replace(File.separatorChar, '/'))
        .distinct()
        .forEach(list::add);
    String text = Files.readString(summary).stripTrailing();
    int end = text.contains(MEMBER) ? text.indexOf(MEMBER) : text.length() - 1;
    String members = text.substring(0, Math.max(0, end)).stripTrailing();
    if (text.endsWith("}") && members.length() > 1) {
      Files.writeString(summary, members + MEMBER + list + "\n}\n");
    }
  }

  /** The folders inside a store tell nothing new. */
  private static boolean isDeepIn(Path folder, Path known) {
    return folder.startsWith(known)
        && known.getFileName() != null
        && known.getFileName().toString().endsWith(".zarr");
  }

  /** With links resolved as far as the path exists, since ".." leads out of the real folder. */
  private static Path real(Path path) {
    Path whole = path.toAbsolutePath();
    try {
      return whole.toRealPath();
    } catch (IOException _) {
      return whole.getParent() == null
          ? whole
          : real(whole.getParent()).resolve(whole.getFileName()).normalize();
    }
  }
}
