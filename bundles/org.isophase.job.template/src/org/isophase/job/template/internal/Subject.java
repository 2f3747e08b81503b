package org.isophase.job.template.internal;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Plane;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.results.ImageSets;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;

/**
 * One image of the group.
 *
 * @param index its place among all, which are in the order of their names
 * @param name that of its result folder
 */
record Subject(int index, String name, Path path) {
  private static final String IMAGE = "image";
  private static final String NAME = "name";
  private static final int MOST_NAME_BYTES = 200;

  /**
   * A subject as it is registered: one number a voxel, and a single slice as a picture.
   *
   * @param toFile takes the space of the values to that of the file
   */
  record Loaded(ImageFile file, ScalarImage values, AffineTransform toFile) {}

  /**
   * The images that files, folders and tables name. Their order does not depend on the one given.
   *
   * @param template a file that is no subject even if a folder holds it
   */
  static List<Subject> of(List<Path> given, Path template, JobContext context)
      throws InputException {
    List<Subject> listed = new ArrayList<>();
    for (Path path : given) {
      if (ImageSets.isTable(path)) {
        listed.addAll(inTable(path, context));
      } else if (ImageSets.isSet(path, context.formats())) {
        listed.addAll(inFolder(path, template, context));
      } else {
        listed.add(new Subject(0, "", path));
      }
    }
    if (listed.size() < 2) {
      throw new InputException(
          given.getFirst(), "a template needs at least two images", "give the others too");
    }
    listed.sort(Comparator.comparing(subject -> absolute(subject.path)));
    List<String> names = ImageSets.names(listed.stream().map(Subject::path).toList());
    Map<String, Subject> byName = new TreeMap<>();
    for (int i = 0; i < listed.size(); i++) {
      Path path = listed.get(i).path;
      String name = listed.get(i).name.isEmpty() ? names.get(i) : listed.get(i).name;
      if (name.matches("(?s)|\\..*|.*[/\\\\\\p{Cntrl}].*|\\w:.*")
          || name.getBytes(StandardCharsets.UTF_8).length > MOST_NAME_BYTES
          || byName.put(ImageSets.folded(name), new Subject(0, name, path)) != null) {
        throw new InputException(
            path,
            "its name is taken, or is no plain name for a folder",
            "give it another in a table with the columns image and name");
      }
    }
    List<Subject> subjects = new ArrayList<>();
    byName
        .values()
        .forEach(each -> subjects.add(new Subject(subjects.size(), each.name, each.path)));
    return subjects;
  }

  /** Reads the image, with a refusal if the plan cannot register it. */
  Loaded load(Plan plan, JobContext context) throws InputException {
    ImageFile file =
        context.formats().readImage(path, context.formatContext().reserving(Plan.BYTES_PER_VOXEL));
    Grid grid = file.image().grid();
    AffineTransform toFile = AffineTransform.identity(grid.dimension());
    if (Plane.isFlat(grid)) {
      Plane plane = planeOf(grid);
      toFile = plane.planeToSpace();
      grid = plane.flatten(grid);
    }
    plan.check(grid, path.toString());
    Scan scan = plan.prepare(file.image(), path.toString(), context.monitor());
    return new Loaded(file, scan.image().on(grid), toFile);
  }

  /** Parallel slices are all seen from one side, or some would be mirror images. */
  private static Plane planeOf(Grid slice) {
    Plane plane = new Plane(AffineTransform.identity(3)).partner(slice);
    DoubleSummaryStatistics normal =
        Arrays.stream(plane.planeToSpace().column(2)).summaryStatistics();
    return normal.getMax() >= -normal.getMin()
        ? plane
        : new Plane(AffineTransform.scaling(1, -1, -1).then(plane.planeToSpace()));
  }

  private static List<Subject> inTable(Path file, JobContext context) throws InputException {
    Table table = Table.read(file, List.of(IMAGE), List.of(NAME), context.formatContext());
    List<Subject> subjects = new ArrayList<>();
    for (int row = 0; row < table.size(); row++) {
      Optional<Path> path = table.path(row, IMAGE);
      if (path.isEmpty() || table.overflows(row)) {
        throw new InputException(
            file, "line " + table.line(row) + " does not name one image", "correct it");
      }
      subjects.add(new Subject(0, table.text(row, NAME), path.get()));
    }
    return subjects;
  }

  private static List<Subject> inFolder(Path folder, Path template, JobContext context)
      throws InputException {
    List<Path> files = ImageSets.in(folder, context.formats());
    Set<String> stems = files.stream().map(ImageSets::stem).collect(Collectors.toSet());
    List<Path> scans =
        files.stream()
            .filter(file -> ImageSets.labelled(file).filter(stems::contains).isEmpty())
            .toList();
    if (scans.isEmpty()) {
      throw new InputException(folder, "it holds no image", "give the folder that holds them");
    }
    if (scans.size() < files.size()) {
      context.warn(
          folder,
          "files named as the labels or masks of others are passed over: "
              + (files.size() - scans.size()));
    }
    return scans.stream()
        .filter(file -> !absolute(file).equals(absolute(template)))
        .map(file -> new Subject(0, "", file))
        .toList();
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
