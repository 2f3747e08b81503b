package org.isophase.workbench.internal.stored;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.LargeGrid;
import org.isophase.image.Vectors;
import org.isophase.io.Spreadsheet;
import org.isophase.results.Table;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;

/**
 * BigWarp's table of landmarks. It has no header, and each row has a name, a switch, the moving and
 * the fixed point. A point is its voxel's index times the voxel's size, with no origin or
 * direction.
 *
 * @param grids the voxels of both images, in three dimensions
 */
public record BigWarpFile(Map<Role, LargeGrid> grids) {
  private static final List<Role> ORDER = List.of(Role.MOVING, Role.FIXED);
  private static final String UNSET = "Infinity";

  /** What the coordinates count, which the file does not tell. */
  public enum Unit {
    MILLIMETRES(1),
    MICROMETRES(1e3),
    NANOMETRES(1e6),
    PIXELS(Double.NaN);

    private final double perMillimetre;

    Unit(double perMillimetre) {
      this.perMillimetre = perMillimetre;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Landmarks, and the unit in which they were taken to be. */
  public record Content(List<Landmark> marks, Unit unit) {}

  /** Whether a file begins as such a table does. */
  public static boolean recognises(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Spreadsheet.readings(
              TextFile.decode(in.readNBytes(1024)).lines().findFirst().orElse(""))
          .stream()
          .flatMap(List::stream)
          .anyMatch(BigWarpFile::isRow);
    } catch (IOException _) {
      return false;
    }
  }

  /** Reads them in the usual unit, or else in the first that spreads them over their images. */
  public Content read(Path file, Unit usual, FormatContext context) throws InputException {
    List<Spreadsheet.Line> lines =
        Spreadsheet.readings(TextFile.read(file, context)).stream()
            .filter(rows -> !rows.isEmpty() && isRow(rows.getFirst()))
            .findFirst()
            .orElseThrow(
                () -> new InputException(file, "a quote is not closed", "close it, or remove it"));
    List<Landmark> written = new ArrayList<>();
    for (Spreadsheet.Line line : lines) {
      written.add(landmark(line, file));
    }
    return Stream.concat(Stream.of(usual), Stream.of(Unit.values()))
        .map(unit -> new Content(written.stream().map(mark -> placed(mark, unit)).toList(), unit))
        .filter(content -> fits(content.marks))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    "its points do not lie in the open images",
                    "open BigWarp's target as the fixed image, and its moving image as the moving"
                        + " one"));
  }

  /** Writes so many coordinates of each point. */
  public void write(List<Landmark> marks, int dimension, Unit unit, Path file) throws IOException {
    try (var out = Files.newBufferedWriter(file)) {
      for (Landmark mark : marks) {
        List<String> cells =
            new ArrayList<>(List.of(Spreadsheet.inert(mark.name()), Boolean.toString(mark.on())));
        for (Role role : ORDER) {
          Optional<double[]> point = mark.in(role).map(toSpace(role, unit).inverse()::apply);
          IntStream.range(0, dimension)
              .forEach(axis -> cells.add(point.map(at -> Table.cellOf(at[axis])).orElse(UNSET)));
        }
        out.write(
            cells.stream()
                .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(",", "", "\n")));
      }
    }
  }

  private static boolean isRow(Spreadsheet.Line line) {
    List<String> cells = line.cells();
    return (cells.size() == 6 || cells.size() == 8) && cells.get(1).matches("(?i)true|false");
  }

  private static Landmark landmark(Spreadsheet.Line line, Path file) throws InputException {
    List<String> cells = line.cells();
    if (!isRow(line)
        || cells.stream()
            .skip(2)
            .anyMatch(cell -> !cell.equals(UNSET) && Double.isNaN(Spreadsheet.number(cell)))) {
      throw new InputException(
          file,
          "line " + line.number() + " is no landmark",
          "give a name, true or false, the moving point and the fixed point");
    }
    var mark = new Landmark(cells.getFirst(), Boolean.parseBoolean(cells.get(1)), Map.of());
    int n = cells.size() / 2 - 1;
    for (Role role : ORDER) {
      double[] point =
          cells.stream()
              .skip(2 + n * ORDER.indexOf(role))
              .limit(n)
              .mapToDouble(Spreadsheet::number)
              .toArray();
      mark = Double.isFinite(Vectors.length(point)) ? mark.at(role, Arrays.copyOf(point, 3)) : mark;
    }
    return mark;
  }

  private Landmark placed(Landmark written, Unit unit) {
    Map<Role, double[]> points = new HashMap<>();
    written.points().forEach((role, point) -> points.put(role, toSpace(role, unit).apply(point)));
    return new Landmark(written.name(), written.on(), points);
  }

  /** In too large a unit most points lie outside, and in too small a one all lie in a corner. */
  private boolean fits(List<Landmark> marks) {
    double[] shares =
        marks.stream()
            .flatMap(mark -> mark.points().entrySet().stream())
            .mapToDouble(
                point -> {
                  LargeGrid grid = grid(point.getKey());
                  double[] index = grid.indexToPhysical().inverse().apply(point.getValue());
                  return IntStream.range(0, 3)
                      .mapToDouble(axis -> Math.abs(index[axis]) / grid.region().length(axis))
                      .max()
                      .orElseThrow();
                })
            .sorted()
            .toArray();
    return shares.length > 0 && shares[shares.length / 2] <= 1 && shares[shares.length - 1] > 2e-3;
  }

  private AffineTransform toSpace(Role role, Unit unit) {
    LargeGrid grid = grid(role);
    double[] scales =
        IntStream.range(0, 3)
            .mapToDouble(
                axis -> unit == Unit.PIXELS ? 1 : 1 / (grid.spacing(axis) * unit.perMillimetre))
            .toArray();
    return AffineTransform.scaling(scales).then(grid.indexToPhysical());
  }

  private LargeGrid grid(Role role) {
    return Objects.requireNonNull(grids.get(role));
  }
}
