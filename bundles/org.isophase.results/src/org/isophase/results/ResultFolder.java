package org.isophase.results;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.engine.Overview;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.tensor.Shape;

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

  private ResultFolder() {}

  /** Whether a path is a folder with a registration's transform. */
  public static boolean isResult(Path path) {
    return Files.isDirectory(path) && Files.exists(transformFile(path));
  }

  /** The transform of a result folder; any other path as it is. */
  public static Path transformFile(Path path) {
    return !Files.isDirectory(path)
        ? path
        : path.resolve(Files.exists(path.resolve(DISPLACEMENT)) ? DISPLACEMENT : TRANSFORM);
  }

  /** As {@link #transformFile}; of a stabilized series, the transform of each frame. */
  public static List<Path> transformFiles(Path path) {
    Path folder = path.resolve(FRAME_TRANSFORMS);
    List<Path> files =
        Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
            .filter(name -> name.matches("\\d+\\..*"))
            .sorted()
            .map(folder::resolve)
            .toList();
    return files.isEmpty() ? List.of(transformFile(path)) : files;
  }

  /** The inverse that a result folder holds for a deformation. */
  public static Optional<Path> inverseFile(Path path) {
    return Optional.of(path.resolve(INVERSE)).filter(Files::exists);
  }

  /** The map of a deformation's uncertainty that a result folder holds. */
  public static Optional<Path> uncertaintyFile(Path path) {
    return Optional.of(path.resolve(UNCERTAINTY)).filter(Files::exists);
  }

  /**
   * The names that belong to a result in any folder, the summary last. A job's other files are
   * listed in its summary. The workbench's initial.tfm is in neither: it may be the next job's
   * input.
   */
  static List<String> commonNames(Formats formats) {
    List<String> names = new ArrayList<>();
    for (String stem : List.of(REGISTERED, "stabilized")) {
      formats.resultExtensions().forEach(extension -> names.add(stem + extension));
    }
    names.addAll(
        List.of(
            TRANSFORM,
            DISPLACEMENT,
            INVERSE,
            UNCERTAINTY,
            FRAME_TRANSFORMS,
            "motion.csv",
            "fused.nii.gz",
            "batch.stamp",
            REPORT,
            SUMMARY));
    return names;
  }

  /** The other files that a folder's summary lists. Only plain names count, whoever edited it. */
  static List<String> listedNames(Path folder) {
    try {
      return summary(folder.resolve(SUMMARY)).getAsJsonArray("files").asList().stream()
          .map(JsonElement::getAsString)
          .filter(name -> name.matches("\\w[\\w.+-]*/?"))
          .toList();
    } catch (IOException | RuntimeException _) {
      return List.of();
    }
  }

  /** The geometry of a result's {@code fixed} or {@code moving} input. */
  static Target target(Path folder, String role) throws InputException {
    Path file = folder.resolve(SUMMARY);
    try {
      JsonObject result = summary(file);
      if (result.get("format").getAsInt() > Summary.FORMAT) {
        throw new InputException(
            file,
            "a later version of Isophase wrote it",
            Remedy.of("update Isophase").or("name the grid").with("like"));
      }
      JsonObject input = result.getAsJsonObject("inputs").getAsJsonObject(role);
      int[] size =
          input.getAsJsonArray("size").asList().stream().mapToInt(JsonElement::getAsInt).toArray();
      JsonArray rows = input.getAsJsonArray("indexToLps");
      int n = size.length;
      double[] linear = new double[n * n];
      double[] offset = new double[n];
      Arrays.setAll(linear, i -> rows.get(i / n).getAsJsonArray().get(i % n).getAsDouble());
      Arrays.setAll(offset, row -> rows.get(row).getAsJsonArray().get(n).getAsDouble());
      AffineTransform place = AffineTransform.of(linear, offset);
      Optional<LargeGrid> full =
          input.has("overviewSize")
              ? Optional.of(new LargeGrid(Region.of(size), place))
              : Optional.empty();
      Grid grid = full.map(Overview::gridOf).orElseGet(() -> new Grid(Shape.of(size), place));
      return new Target(
          input.has("oriented") && !input.get("oriented").getAsBoolean()
              ? grid.withoutOrientation()
              : grid,
          input.get("unit").getAsString().equals("mm"),
          input.get("frames").getAsInt(),
          input.get("frameSeconds").getAsDouble(),
          full);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    } catch (RuntimeException _) {
      // Gson reports a missing or mistyped member by half a dozen different exceptions.
      throw new InputException(
          file, "it is damaged", Remedy.of("register again").or("name the grid").with("like"));
    }
  }

  private static JsonObject summary(Path file) throws IOException {
    return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
  }
}
