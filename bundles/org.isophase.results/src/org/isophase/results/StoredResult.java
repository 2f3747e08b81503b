package org.isophase.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.engine.Overview;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.tensor.Shape;

/**
 * The result folder of any job and any release, as its {@code result.json} tells of it.
 *
 * @param folder where it lies
 * @param text the text of the summary
 * @param summary the members of the summary
 */
public record StoredResult(Path folder, String text, ParsedJson summary) {
  /** The stems of the images that jobs write, each before those that may lie beside it. */
  private static final List<String> STEMS =
      List.of(
          "registered",
          "stabilized",
          "fused",
          "stitched",
          "stacked",
          "merged",
          "unwarped",
          "template",
          "labels");

  /** An input as the summary remembers it. */
  public record Input(String role, String name, String sha256, Optional<Integer> position) {}

  /** Whether a folder has a summary, which marks a finished result. */
  public static boolean isIn(Path folder) {
    return Files.isRegularFile(folder.resolve(ResultFolder.SUMMARY));
  }

  /** Reads a folder's summary. */
  public static StoredResult read(Path folder) throws InputException {
    Path file = folder.resolve(ResultFolder.SUMMARY);
    try {
      String text = Files.readString(file);
      ParsedJson summary =
          ParsedJson.of(text)
              .filter(json -> json.number("format") >= 1 && json.has("version"))
              .orElseThrow(() -> new InputException(file, "it is damaged", "run the job again"));
      if (summary.number("format") > Summary.FORMAT) {
        throw new InputException(file, "a later version of Isophase wrote it", "update Isophase");
      }
      return new StoredResult(folder, text, summary);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** The result in a folder; empty if it has none that can be read. */
  public static Optional<StoredResult> find(Path folder) {
    try {
      return isIn(folder) ? Optional.of(read(folder)) : Optional.empty();
    } catch (InputException _) {
      return Optional.empty();
    }
  }

  /** The id of the job that wrote it. */
  public String job() {
    return summary.has("job") ? summary.text("job") : "register";
  }

  /** Its verdict; empty if the job passes none. */
  public Optional<Verdict> verdict() {
    List<Doubt> doubts = new ArrayList<>(summary.texts("reasons").stream().map(Doubt::of).toList());
    for (ParsedJson place : summary.objects("places")) {
      int reason = (int) place.number("reason");
      if (reason >= 0 && reason < doubts.size()) {
        doubts.set(reason, doubts.get(reason).at(place.numbers("point")));
      }
    }
    if (doubts.isEmpty() && !summary.text("verdict").equals("aligned")) {
      doubts.add(Doubt.of("See the report."));
    }
    return Optional.of(Verdict.of(doubts, evidence(summary, "check", "warnings")))
        .filter(_ -> summary.has("verdict"));
  }

  /** The figures and the notes in two members of a summary or of a stage. */
  public static Evidence evidence(ParsedJson parent, String figures, String notes) {
    List<Evidence.Figure> numbers =
        parent.objects(figures).stream()
            .map(
                own -> new Evidence.Figure(own.text("name"), own.number("value"), own.text("unit")))
            .toList();
    return new Evidence(numbers, List.of(), parent.texts(notes), List.of(), List.of());
  }

  /** A registration's normalised mutual information, or else NaN. */
  public double similarity() {
    return summary.object("similarity").number("after");
  }

  /** The input in a role, such as {@code fixed}. */
  public Optional<Input> input(String role) {
    ParsedJson input = summary.object("inputs").object(role);
    Optional<Integer> position =
        Optional.of(input.number("position")).filter(Double::isFinite).map(Double::intValue);
    return Optional.of(new Input(role, input.text("name"), input.text("sha256"), position))
        .filter(_ -> input.has("name"));
  }

  /** The folders in which the inputs lay, as far as this machine or the summary knows. */
  public List<Path> inputFolders() {
    Path real = RealPaths.of(folder);
    List<Path> folders = new ArrayList<>();
    for (List<String> names : List.of(summary.texts("inputFolders"), InputIndex.folders(text))) {
      for (String name : names) {
        try {
          folders.add(real.resolve(name).normalize());
        } catch (InvalidPathException _) {
          // Another system wrote it.
        }
      }
    }
    return folders.stream().distinct().toList();
  }

  /**
   * The files that the result owns and that are still there, as paths from its folder with forward
   * slashes. A Zarr store counts as one file.
   */
  public List<String> files() {
    List<String> listed = summary.texts("files");
    return (listed.contains(ResultFolder.SUMMARY) ? listed : UnlistedFiles.of(this))
        .stream().filter(this::holds).distinct().toList();
  }

  /** One of those files. */
  public Optional<Path> file(String name) {
    return files().contains(name) ? Optional.of(folder.resolve(name)) : Optional.empty();
  }

  /** The image that stands for the result. */
  public Optional<Path> image(Formats formats) {
    List<String> names = files();
    return Stream.concat(
            STEMS.stream()
                .flatMap(stem -> names.stream().filter(name -> name.startsWith(stem + "."))),
            names.stream())
        .map(folder::resolve)
        .filter(file -> formats.writes(Formats.Kind.IMAGE, file, Optional.empty()))
        .findFirst();
  }

  /** The grid of the input in a role. */
  public Target target(String role) throws InputException {
    ParsedJson input = summary.object("inputs").object(role);
    try {
      int[] size = Arrays.stream(input.numbers("size")).mapToInt(length -> (int) length).toArray();
      AffineTransform place = Summary.indexToLps(input);
      Optional<LargeGrid> full =
          input.has("overviewSize")
              ? Optional.of(new LargeGrid(Region.of(size), place))
              : Optional.empty();
      Grid grid =
          full.map(Overview::gridOf)
              .orElseGet(() -> new Grid(Shape.of(size), place))
              .in(Summary.space(input));
      return new Target(
          input.text("oriented").equals("false") ? grid.withoutOrientation() : grid,
          input.text("unit").equals("mm"),
          (int) input.number("frames"),
          input.number("frameSeconds"),
          full);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException _) {
      throw new InputException(
          folder.resolve(ResultFolder.SUMMARY),
          "it is damaged",
          Remedy.of("register again").or("name the grid").with("like"));
    }
  }

  /** Whoever edited the list, no name leads out of the folder, by dots or through a link. */
  private boolean holds(String name) {
    try {
      Path path = folder;
      for (String step : name.split("/", -1)) {
        if (step.isEmpty()
            || step.equals(".")
            || step.equals("..")
            || !path.equals(folder) && Files.isSymbolicLink(path)) {
          return false;
        }
        path = path.resolve(step);
      }
      return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    } catch (InvalidPathException _) {
      return false;
    }
  }
}
