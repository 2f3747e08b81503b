package org.isophase.results;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Remembers where the inputs of each result lay. Folders may name a patient, so they are kept among
 * the user's own files, under the checksums of the inputs, and not in the result that is shared.
 */
final class InputIndex {
  private static final int MOST_FOLDERS = 200;

  private InputIndex() {}

  /** Notes each folder in full and as seen from the result, for a study that moves as a whole. */
  static void note(String summary, Path result, List<Path> inputs) {
    Path base = RealPaths.of(result);
    Stream<String> now =
        inputs.stream()
            .map(input -> input.toAbsolutePath().resolveSibling(""))
            .filter(folder -> !folder.toString().contains(".zarr" + File.separator))
            .distinct()
            .map(RealPaths::of)
            .flatMap(
                folder ->
                    folder.getRoot().equals(base.getRoot())
                        ? Stream.of(folder, base.relativize(folder))
                        : Stream.of(folder))
            .map(Path::toString);
    if (!inputs.isEmpty()) {
      UserFiles.write(
          name(summary),
          Stream.concat(now, folders(summary).stream()).distinct().limit(MOST_FOLDERS).toList());
    }
  }

  static List<String> folders(String summary) {
    return UserFiles.read(name(summary));
  }

  /** A copy of a result may list other files, and a repeat takes other times; the inputs stay. */
  private static String name(String summary) {
    String checksums =
        Pattern.compile("\"[0-9a-f]{64}\"")
            .matcher(summary)
            .results()
            .map(MatchResult::group)
            .collect(Collectors.joining());
    return "inputs/" + Checksum.of(checksums).substring(0, 32);
  }
}
