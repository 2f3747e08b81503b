package org.isophase.format.points.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TextFile;
import org.isophase.io.Damage;
import org.isophase.io.HeaderFields;
import org.isophase.io.NamedFormat;
import org.isophase.io.Numbers;
import org.isophase.io.Space;
import org.isophase.io.Spreadsheet;
import org.osgi.service.component.annotations.Component;

/** 3D Slicer's fiducial lists. They are in RAS unless they say otherwise. */
@Component(name = "org.isophase.format.points.fcsv")
public final class FcsvFormat extends NamedFormat implements PointFormat {
  private static final String COLUMNS =
      "id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID";

  /** A spreadsheet quotes and pads the comments too. */
  private static final Pattern COMMENT = Pattern.compile("(?m)^[ \\t\"]*+#.*");

  /** Makes the service. */
  public FcsvFormat() {
    super("Slicer fiducials", ".fcsv");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return TextFile.decode(head)
        .matches("(?is)[\\s\"]*#\\s*(Markups fiducial|Fiducial List) file.*");
  }

  @Override
  public PointTable read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(file, () -> table(TextFile.read(file, context), file, context));
  }

  @Override
  public void write(PointTable points, Path file, FormatContext context) throws IOException {
    try (var out = Spreadsheet.printer(file, ',')) {
      out.getOut()
          .append(
              "# Markups fiducial file version = 4.11\n# CoordinateSystem = LPS\n# columns = "
                  + COLUMNS
                  + "\n");
      for (int i = 0; i < points.size(); i++) {
        out.print(i + 1);
        for (String cell :
            Numbers.spelled(",", Arrays.copyOf(points.point(i), 3))
                .concat(",0,0,0,1,1,1,0")
                .split(",")) {
          out.print(cell);
        }
        out.printRecord(Spreadsheet.inert(PointLabels.of(points, i)), "", "");
      }
    }
  }

  private static PointTable table(String text, Path file, FormatContext context)
      throws InputException {
    HeaderFields header = new HeaderFields();

    COMMENT
        .matcher(text)
        .results()
        .forEach(line -> header.putLine(line.group().replaceAll("[#\"]", ""), '='));
    String system = header.word("CoordinateSystem").replaceAll("\\W", "");
    if (!system.matches("0|1|ras|lps|")) {
      throw new Damage(
          "its coordinate system '" + system + "' is neither RAS nor LPS",
          "save it again from 3D Slicer");
    }
    String rows = COMMENT.matcher(text).replaceAll("");
    String separator =
        Stream.of("\t", ";")
            .filter(mark -> rows.lines().anyMatch(row -> row.split(mark).length > 3))
            .findFirst()
            .orElse(",");
    // Newer versions of Slicer add cells that they do not name.
    String names =
        header
                .find("columns")
                .orElse(COLUMNS)
                .replaceAll("[,;\\t]+$", "")
                .replaceAll("[,;\\t]", separator)
            + (separator + "more").repeat(8);
    PointTable all = CsvReader.read(names + "\n" + rows, 0, file, context);
    boolean labelled = all.columns().stream().anyMatch("label"::equalsIgnoreCase);
    PointTable table =
        PointLabels.table(
            IntStream.range(0, all.size()).mapToObj(all::point).toList(),
            IntStream.range(0, all.size())
                .mapToObj(i -> labelled ? PointLabels.of(all, i) : "")
                .toList());
    return PointLabels.inMillimetres(
        system.matches("1|lps") ? table : table.moved(Space.RAS.withDimension(table.dimension())));
  }
}
