package org.isophase.cli.internal.python;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.io.FileTree;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;

/**
 * Result folders that only Python will read. Their images have the usual names, but are stored as
 * arrays, so that nothing is compressed until the user saves the result.
 */
final class Drafts {
  /** The endings that jobs choose for their images, and that mean compression. */
  private static final List<String> PACKED = List.of(".nii.gz", ".png");

  private Drafts() {}

  /** What writes a draft's image in the place of a format. */
  static ImageFormat writer(ImageFormat format) {
    return Collections.disjoint(PACKED, format.extensions()) ? format : ArrayFormat.FORMAT;
  }

  /** Stores a folder, which may be a draft, as an ordinary result folder. */
  static void save(Path draft, Path folder, JobContext context) throws InputException {
    List<Path> files = new ArrayList<>();
    for (Path own : owned(draft)) {
      try (Stream<Path> all = Files.walk(own)) {
        all.filter(Files::isRegularFile).forEach(files::add);
      } catch (IOException e) {
        throw InputException.reading(draft, e);
      }
    }

    try (Output output = Output.folder(folder, List.of(), List.of(), context)) {
      for (int i = 0; i < files.size(); i++) {
        Path source = files.get(i);
        context.monitor().progress((double) i / files.size(), "writing");
        output.write(draft.relativize(source).toString(), file -> copy(source, file, context));
      }
      output.commit();
    }
  }

  /** A cohort has no summary of its own, but a table, a page and a result for each row. */
  private static List<Path> owned(Path folder) {
    if (StoredResult.isIn(folder)) {
      return ResultFolder.ownedFiles(folder);
    }
    return FileTree.paths(folder)
        .flatMap(
            entry ->
                entry.endsWith("summary.csv") || entry.endsWith(ResultFolder.REPORT)
                    ? Stream.of(entry)
                    : ResultFolder.ownedFiles(entry).stream())
        .toList();
  }

  private static void copy(Path source, Path file, JobContext context)
      throws IOException, InputException {
    if (ArrayFormat.FORMAT.holds(source)) {
      ImageFormat format = context.formats().imageWriter(file, Optional.empty());
      format.write(context.read(source).image(), file, context.formatContext());
    } else {
      Files.copy(source, file);
    }
  }
}
