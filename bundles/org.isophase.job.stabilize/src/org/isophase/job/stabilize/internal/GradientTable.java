package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.results.Output;
import org.isophase.results.Table;

/**
 * The directions and b-values of a diffusion series, in FSL's convention: along the image's axes,
 * with the first turned round if those are right-handed.
 */
record GradientTable(List<double[]> directions, Optional<double[]> values) {
  static final String DIRECTIONS = "stabilized.bvec";
  static final String VALUES = "stabilized.bval";

  /** The files beside a series that may hold its table: the directions, and then the values. */
  static List<Path> beside(Path series) {
    String stem =
        String.valueOf(series.getFileName()).replaceFirst("(?i)\\.[a-z0-9]+(\\.gz)?$", "");
    for (String name : List.of(stem + ".bv%s", stem + ".bv%ss", "bv%ss")) {
      Path directions = series.resolveSibling(name.replace("bv%s", "bvec"));
      if (Files.isRegularFile(directions)) {
        return List.of(directions, series.resolveSibling(name.replace("bv%s", "bval")));
      }
    }
    return List.of();
  }

  /** The table beside a series. One that does not fit it is left out, with a warning. */
  static Optional<GradientTable> read(List<Path> files, int frames, FormatContext context)
      throws InputException {
    if (files.isEmpty()) {
      return Optional.empty();
    }
    List<double[]> rows = numbers(files.getFirst(), context);
    List<double[]> directions =
        rows.size() == 3 && rows.stream().allMatch(row -> row.length == frames)
            ? IntStream.range(0, frames)
                .mapToObj(k -> rows.stream().mapToDouble(row -> row[k]).toArray())
                .toList()
            : rows;
    if (directions.size() != frames || directions.stream().anyMatch(row -> row.length != 3)) {
      context.warn(
          files.getFirst(),
          "it does not hold three numbers for each of the "
              + frames
              + " frames, so no turned gradient table is written");
      return Optional.empty();
    }
    Optional<double[]> values = Optional.empty();
    if (Files.isRegularFile(files.getLast())) {
      values =
          Optional.of(
                  numbers(files.getLast(), context).stream()
                      .flatMapToDouble(Arrays::stream)
                      .toArray())
              .filter(all -> all.length == frames);
      if (values.isEmpty()) {
        context.warn(
            files.getLast(),
            "it does not hold a number for each of the " + frames + " frames, so it is left out");
      }
    }
    return Optional.of(new GradientTable(directions, values));
  }

  /**
   * The table of the stabilized series. The scanner's gradient stayed where it was while the head
   * turned, so it goes back through that turn with the frame.
   */
  GradientTable turned(List<AffineTransform> referenceToFrames, Grid grid) {
    AffineTransform place = grid.withDimension(3).indexToPhysical();
    double[] spacings = grid.withDimension(3).spacings();
    AffineTransform toSpace =
        AffineTransform.scaling(
                (place.determinant() > 0 ? -1 : 1) / spacings[0], 1 / spacings[1], 1 / spacings[2])
            .then(AffineTransform.of(place.linear(), new double[3]));
    List<double[]> turned = new ArrayList<>();
    for (double[] direction : directions) {
      AffineTransform turn =
          Rotations.of(Rotations.vectorOf(referenceToFrames.get(turned.size()).withDimension(3)));
      turned.add(toSpace.then(turn.inverse()).then(toSpace.inverse()).apply(direction));
    }
    return new GradientTable(turned, values);
  }

  void write(Output output) throws InputException {
    List<String> rows =
        IntStream.range(0, 3)
            .mapToObj(axis -> line(directions.stream().mapToDouble(direction -> direction[axis])))
            .toList();
    output.write(DIRECTIONS, file -> Files.writeString(file, String.join("", rows)));
    if (values.isPresent()) {
      output.write(VALUES, file -> Files.writeString(file, line(Arrays.stream(values.get()))));
    }
  }

  private static String line(DoubleStream numbers) {
    return numbers
        .mapToObj(value -> Table.cellOf(Math.rint(value * 1e8) / 1e8))
        .collect(Collectors.joining(" ", "", "\n"));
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
          .map(line -> Stream.of(line.split("\\s+")).mapToDouble(GradientTable::finite).toArray())
          .toList();
    } catch (NumberFormatException _) {
      return List.of();
    } catch (IOException e) {
      throw InputException.reading(file, e);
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
