package org.isophase.engine;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Reorientation;
import org.isophase.image.metadata.GradientTable;
import org.isophase.io.Numbers;

/**
 * The gradient table beside a diffusion series: FSL's {@code .bvec} and {@code .bval}, whose
 * directions lie along the image's axes, or MRtrix's {@code .b}, whose directions are in RAS.
 */
public final class GradientFiles {
  private static final String MRTRIX = "mrtrix.gradients";
  private static final AffineTransform RAS = AffineTransform.scaling(-1, -1, 1);

  private GradientFiles() {}

  /** The files that lie beside a series and hold its table, the directions first. */
  public static List<Path> beside(Path series) {
    String stem = stem(String.valueOf(series.getFileName()));
    return Stream.of(
            List.of(stem + ".bvec", stem + ".bval"),
            List.of(stem + ".bvecs", stem + ".bvals"),
            List.of(stem + ".b"),
            List.of("bvecs", "bvals"))
        .map(names -> names.stream().map(series::resolveSibling).toList())
        .filter(files -> Files.isRegularFile(files.getFirst()))
        .findFirst()
        .orElse(List.of())
        .stream()
        .filter(Files::isRegularFile)
        .toList();
  }

  /**
   * A series with the table beside its file, unless it has one already. A table that does not fit
   * is left out, with a warning.
   *
   * @param grid the series' own, where {@code series} is only its kind
   */
  static Image attached(Image series, Grid grid, Path file, FormatContext context)
      throws InputException {
    int frames = series.frames();
    List<Path> files = frames > 1 && series.gradients().isEmpty() ? beside(file) : List.of();
    if (files.isEmpty()) {
      return series;
    }
    boolean mrtrix = files.getFirst().toString().endsWith(".b");
    int width = mrtrix ? 4 : 3;
    List<double[]> rows = numbers(files.getFirst(), context);
    List<double[]> entries =
        !mrtrix && rows.size() == 3 && rows.stream().allMatch(row -> row.length == frames)
            ? IntStream.range(0, frames).mapToObj(k -> column(rows, k)).toList()
            : rows;
    if (entries.size() != frames || entries.stream().anyMatch(row -> row.length != width)) {
      context.warn(
          files.getFirst(),
          "it does not hold "
              + (mrtrix ? "four" : "three")
              + " numbers for each of the "
              + frames
              + " frames, so no turned gradient table is written");
      return series;
    }
    if (mrtrix) {
      List<double[]> directions = entries.stream().map(row -> Arrays.copyOf(row, 3)).toList();
      var table = new GradientTable(directions, Optional.of(column(entries, 3)));
      return series.withGradients(Reorientation.mapped(table, RAS)).withField(MRTRIX, "true");
    }
    var table = new GradientTable(entries, bValues(files, frames, context));
    return series.withGradients(Reorientation.mapped(table, Reorientation.fslToLps(grid)));
  }

  /**
   * The files that go beside an image of this name, as their names and texts. There are none unless
   * it is a diffusion series, and none for NRRD, whose header holds the table.
   *
   * @param grid the series' own, where {@code series} is only its kind
   */
  public static Map<String, String> texts(String imageName, Image series, Grid grid) {
    if (!(series.gradients().orElse(null) instanceof GradientTable table)
        || imageName.matches("(?is).*\\.(nrrd|nhdr)")) {
      return Map.of();
    }
    String stem = stem(imageName);
    if (series.field(MRTRIX).isPresent() && table.bValues().isPresent()) {
      List<double[]> directions = Reorientation.mapped(table, RAS).directions();
      var text = new StringBuilder();
      for (int frame = 0; frame < table.size(); frame++) {
        double[] row = Arrays.copyOf(directions.get(frame), 4);
        row[3] = table.bValues().get()[frame];
        text.append(line(row));
      }
      return Map.of(stem + ".b", text.toString());
    }
    List<double[]> directions =
        Reorientation.mapped(table, Reorientation.fslToLps(grid).inverse()).directions();
    Map<String, String> texts = new TreeMap<>();
    for (int axis = 0; axis < 3; axis++) {
      texts.merge(stem + ".bvec", line(column(directions, axis)), String::concat);
    }
    table.bValues().ifPresent(values -> texts.put(stem + ".bval", line(values)));
    return texts;
  }

  private static String stem(String name) {
    return name.replaceFirst("(?i)(\\.ome)?\\.[a-z0-9]+(\\.gz)?$", "");
  }

  private static Optional<double[]> bValues(List<Path> files, int frames, FormatContext context)
      throws InputException {
    if (files.size() < 2) {
      return Optional.empty();
    }
    double[] values =
        numbers(files.getLast(), context).stream().flatMapToDouble(Arrays::stream).toArray();
    if (values.length != frames) {
      context.warn(
          files.getLast(),
          "it does not hold a number for each of the " + frames + " frames, so it is left out");
    }
    return Optional.of(values).filter(all -> all.length == frames);
  }

  private static double[] column(List<double[]> rows, int index) {
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }

  private static String line(double[] numbers) {
    return Numbers.spelled(" ", Arrays.stream(numbers).map(v -> Math.rint(v * 1e8) / 1e8).toArray())
        + "\n";
  }

  /**
   * The rows of a text of numbers; none if it holds anything else. Some tools write NaN for b = 0.
   */
  private static List<double[]> numbers(Path file, FormatContext context) throws InputException {
    try {
      String text =
          TextFile.read(file, context)
              .replaceAll("(?m)#.*|\"", "")
              .replaceAll("(?i)\\bnan\\b", "0");
      // Commas are decimal marks only where something else parts the numbers, and no point is one.
      boolean decimalComma =
          !text.contains(".")
              && Pattern.compile("\\d,\\d[^\\r\\n]*[ \\t;]+-?\\d|\\d[ \\t;]+-?\\d+,\\d")
                  .matcher(text)
                  .find();
      return (decimalComma ? text.replace(',', '.') : text)
          .lines()
          .map(line -> line.replaceAll("[,;]", " ").strip())
          .filter(line -> !line.isEmpty())
          .map(line -> Stream.of(line.split("\\s+")).mapToDouble(GradientFiles::finite).toArray())
          .toList();
    } catch (NumberFormatException _) {
      return List.of();
    }
  }

  private static double finite(String word) {
    double value = Double.parseDouble(word);
    if (!(Math.abs(value) < Float.MAX_VALUE)) {
      throw new NumberFormatException(word);
    }
    return value;
  }
}
