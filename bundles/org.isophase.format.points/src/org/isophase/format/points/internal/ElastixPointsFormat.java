package org.isophase.format.points.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointNotation;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TextFile;
import org.isophase.image.Grid;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;
import org.isophase.io.Numbers;
import org.osgi.service.component.annotations.Component;

/**
 * elastix's point files: the word {@code point} or {@code index}, a count, and a point on each
 * line.
 */
@Component(name = "org.isophase.format.points.elastix")
public final class ElastixPointsFormat extends NamedFormat implements PointFormat {
  private static final Pattern KIND = Pattern.compile("(?im)^[ \\t\"]*+(point|index)[ \\t\",;]*+$");

  /** What transformix writes for each point. */
  private static final Pattern OUTPUT = Pattern.compile("OutputPoint = \\[([^\\]]*+)");

  /** Makes the service. */
  public ElastixPointsFormat() {
    super("elastix points", List.of("elastix", "pts"), ".pts", ".txt");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    String text = TextFile.decode(head);
    return !text.contains("\0") && KIND.matcher(text).find() || OUTPUT.matcher(text).find();
  }

  @Override
  public PointTable read(Path file, FormatContext context) throws InputException, IOException {
    String text = TextFile.read(file, context);
    Matcher kind = KIND.matcher(text);
    return Damage.guard(
        file,
        () -> {
          List<double[]> outputs =
              OUTPUT.matcher(text).results().map(match -> Numbers.of(match.group(1))).toList();
          if (!outputs.isEmpty()) {
            return PointLabels.inMillimetres(table(outputs));
          }
          if (!kind.find()) {
            return CsvReader.read(text, 1, file, context);
          }
          CellLimit.check(text);
          List<double[]> rows =
              text.substring(kind.end())
                  .lines()
                  .filter(line -> !line.strip().matches("(#|//).*"))
                  .map(Numbers::of)
                  .filter(row -> row.length > 0)
                  .toList();
          if (rows.isEmpty()
              || rows.getFirst().length != 1
              || rows.getFirst()[0] != rows.size() - 1) {
            throw new Damage(
                "its second line does not give the number of its points, which is "
                    + Math.max(0, rows.size() - 1),
                "correct that line");
          }
          PointTable table = table(rows.subList(1, rows.size()));
          if (kind.group(1).equalsIgnoreCase("point")) {
            return PointLabels.inMillimetres(table);
          }
          Grid grid =
              context
                  .fixedGrid()
                  .orElseThrow(
                      () ->
                          new Damage(
                              "its points are voxel indices",
                              Remedy.of("name their image")
                                  .with("fixed")
                                  .or("name it on their side to apply a transform")));
          return table.readAs(
              PointNotation.of(PointNotation.Measure.INDEX, table.dimension()),
              grid.indexToPhysical());
        });
  }

  @Override
  public void write(PointTable points, Path file, FormatContext context) throws IOException {
    boolean indices = points.notation().measure() == PointNotation.Measure.INDEX;
    PointTable written = indices ? points.written() : points;
    Files.writeString(
        file,
        (indices ? "index\n" : "point\n")
            + points.size()
            + "\n"
            + IntStream.range(0, points.size())
                .mapToObj(i -> Numbers.spelled(" ", written.point(i)) + "\n")
                .collect(Collectors.joining()));
  }

  private static PointTable table(List<double[]> points) {
    Damage.unless(
        points.stream()
            .allMatch(point -> point.length == points.getFirst().length && point.length / 2 == 1),
        "its points do not all have two, or all have three, coordinates");
    return PointLabels.table(points, List.of());
  }
}
