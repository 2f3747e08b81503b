package org.isophase.job.unwarp.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.results.ParsedJson;

/** The BIDS file beside an image; it has no members if there is none. */
record Sidecar(Path file, ParsedJson json) {
  static Path beside(Path image) {
    return image.resolveSibling(
        String.valueOf(image.getFileName()).replaceFirst("(?i)(\\.[a-z0-9]+?(\\.gz)?)?$", ".json"));
  }

  static Sidecar of(Path image, FormatContext context) throws InputException {
    Path file = beside(image);

    String text = Files.isRegularFile(file) ? TextFile.read(file, context) : "{}";
    return new Sidecar(
        file,
        ParsedJson.of(text)
            .orElseThrow(
                () -> new InputException(file, "it is no JSON object", "mend or remove it")));
  }

  String name() {
    return String.valueOf(file.getFileName());
  }
}
