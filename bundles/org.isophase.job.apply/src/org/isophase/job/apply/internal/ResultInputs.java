package org.isophase.job.apply.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.results.StoredResult;

/** Finds the images from which a result was made. */
final class ResultInputs {
  private ResultInputs() {}

  /** The input in a role, if a path is a result and just one of its folders has that name. */
  static Optional<Path> find(Path transform, String role) {
    if (!(StoredResult.find(StoredTransforms.resultOf(transform)).orElse(null)
            instanceof StoredResult result)
        || !(result.input(role).orElse(null) instanceof StoredResult.Input input)) {
      return Optional.empty();
    }
    List<Path> found =
        result.inputFolders().stream()
            .map(folder -> folder.resolve(input.name()))
            .filter(Files::exists)
            .distinct()
            .toList();
    return found.size() == 1 ? Optional.of(found.getFirst()) : Optional.empty();
  }
}
