package org.isophase.job.label.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.results.ImageSets;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;

/** The files of a labelled scan, and what messages call it. */
record Atlas(String name, Path image, Path labels) {
  private static final List<String> COLUMNS = List.of("image", "labels");

  /** The atlases of a list in which each image is followed by its labels. */
  static List<Atlas> of(List<Path> files) {
    int count = files.size() / 2;
    List<String> names =
        ImageSets.names(IntStream.range(0, count).mapToObj(i -> files.get(2 * i)).toList());
    return IntStream.range(0, count)
        .mapToObj(i -> new Atlas(names.get(i), files.get(2 * i), files.get(2 * i + 1)))
        .sorted(Comparator.comparing(Atlas::name))
        .toList();
  }

  /** The files of a table or a folder, each image followed by its labels. */
  static List<Path> listedIn(Path list, JobContext context) throws InputException {
    List<Path> files = Files.isDirectory(list) ? inFolder(list, context) : inTable(list, context);
    if (files.isEmpty()) {
      throw new InputException(
          list,
          "it holds no atlas",
          Files.isDirectory(list)
              ? "name the labels of NAME.nii.gz NAME_labels.nii.gz, or keep files of equal names"
                  + " in the folders images and labels"
              : "add a row for each");
    }
    return files;
  }

  private static List<Path> inTable(Path file, JobContext context) throws InputException {
    Table table = Table.read(file, COLUMNS, List.of(), context.formatContext());
    List<Path> files = new ArrayList<>();
    for (int row = 0; row < table.size(); row++) {
      for (String column : COLUMNS) {
        Optional<Path> path = table.path(row, column);
        if (path.isEmpty() || table.overflows(row)) {
          throw new InputException(
              file,
              "line " + table.line(row) + " does not name one image and its labels",
              "correct it");
        }
        files.add(path.get());
      }
    }
    return files;
  }

  private static List<Path> inFolder(Path folder, JobContext context) throws InputException {
    Formats formats = context.formats();
    boolean apart =
        COLUMNS.stream().allMatch(column -> Files.isDirectory(folderOf(folder, column)));
    Map<String, List<Path>> labels = new HashMap<>();
    for (Path file : ImageSets.in(apart ? folderOf(folder, "labels") : folder, formats)) {
      ImageSets.labelled(file)
          .or(() -> apart ? Optional.of(ImageSets.stem(file)) : Optional.empty())
          .ifPresent(stem -> labels.computeIfAbsent(stem, _ -> new ArrayList<>()).add(file));
    }
    List<Path> files = new ArrayList<>();
    for (Path image : ImageSets.in(apart ? folderOf(folder, "image") : folder, formats)) {
      List<Path> own = labels.getOrDefault(ImageSets.stem(image), List.of());
      if (own.size() > 1) {
        throw new InputException(
            image,
            "both " + own.get(0).getFileName() + " and " + own.get(1).getFileName() + " label it",
            "list the atlases in a table");
      } else if (own.size() == 1) {
        files.addAll(List.of(image, own.getFirst()));
      } else if (ImageSets.labelled(image).isEmpty()) {
        context.warn(image, "it has no labels, and is no atlas");
      }
    }
    return files;
  }

  private static Path folderOf(Path set, String column) {
    return set.resolve(column.equals("image") ? "images" : column);
  }
}
