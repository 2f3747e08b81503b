package org.isophase.format.points.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFormatTest {
  private static final Path FILE = Path.of("points.csv");
  private static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y,z\n1.5,-2,30",
        "Landmarks, 2 May\r\n\r\nZ (mm);Name;X (mm);Y (mm)\r\n30;a;1,5;-2\r\n;;;\r\n",
        "x\ty\tz\r1,5\t-2\t3e1\r# end",
        "1.5, -2, 30,\n",
        "1.5  -2 30",
        "x [µm],y_um,Z (cm)\n1500,-2000,3",
        "r (cm),a (cm),s (cm)\n-0.15,0.2,3",
        "sep=;\n\"x\";\"y\";\"z\"\n\"1.5\";-2;+30"
      })
  void anyLayoutGivesThePoint(String text) throws Exception {
    PointTable table = CsvReader.read(text, 1, FILE, CONTEXT);
    assertEquals(1, table.size());
    assertArrayEquals(new double[] {1.5, -2, 30}, table.point(0), 1e-12);
  }

  @Test
  void pixelsAreThoseOfTheirImage() throws Exception {
    String text = "x (px),y (pixels),z\n1,2,3";
    Grid grid =
        new Grid(
            Shape.of(8, 8, 8),
            AffineTransform.scaling(3, -3, 2).then(AffineTransform.translation(5, 0, 0)));
    assertArrayEquals(
        new double[] {8, -6, 6},
        CsvReader.read(text, 1, FILE, CONTEXT.withGrids(Optional.of(grid), Optional.empty()))
            .point(0));
    List<String> warnings = new ArrayList<>();
    CsvReader.read(text, 1, FILE, new FormatContext(Workers.SERIAL, warnings::add));
    assertTrue(warnings.getFirst().contains("in pixels"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x,y,z/1,5,2,5,3,5|line 2 has more cells",
        "x,y/1,2/3,n.a.|line 3",
        "x,y|no point",
        "x_px,y_mm/1,2|others are not",
        "u,v,w/1,2,3|header row",
        "x,y,x/1,2,3|two columns",
        "1,2,3,4|header row"
      })
  void doubtIsNamed(String text, String words) {
    assertTrue(
        assertThrows(
                InputException.class,
                () -> CsvReader.read(text.replace('/', '\n'), 1, FILE, CONTEXT))
            .getMessage()
            .contains(words));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Total,5,-8|2",
        "sum:,5.0,|2",
        "Total,5,-8/Mean,2.5,-4|2",
        "Total,7,1|3",
        "c,5,-8|3"
      })
  void rowOfSumsIsNoPoint(String last, int points) throws Exception {
    assertEquals(
        points,
        CsvReader.read(("name,x,y/a,1,2/b,4,-10/" + last).replace('/', '\n'), 1, FILE, CONTEXT)
            .size());
  }

  @Property(tries = 300, seed = "1")
  void anyTextIsReadOrRefused(
      @ForAll @net.jqwik.api.constraints.Chars({'x', 'y', ',', ';', '"', '\n', '1', '.', ' '})
          String text) {
    try {
      assertTrue(CsvReader.read(text, 1, FILE, CONTEXT).size() > 0);
    } catch (InputException e) {
      assertTrue(e.getMessage().startsWith("points.csv: "));
    }
  }

  @Test
  void labelsInAnyEncodingAreKeptAndStayText(@TempDir Path folder) throws Exception {
    for (String encoding : List.of("UTF-8", "UTF-16", "windows-1252")) {
      Path file =
          Files.writeString(
              folder.resolve("a.csv"),
              "name,x,y,w\n\"Größe, links\",1,2,-3\n=1+1,3,4",
              Charset.forName(encoding));
      List<String> warnings = new ArrayList<>();
      new CsvFormat()
          .write(
              new CsvFormat()
                  .read(file, new FormatContext(Workers.SERIAL, warnings::add))
                  .moved(AffineTransform.translation(0.5, 0)),
              file,
              CONTEXT);
      assertEquals("x,y,name,w\n1.5,2,\"Größe, links\",-3\n3.5,4,'=1+1,\n", Files.readString(file));
      assertEquals(encoding.startsWith("UTF") ? 0 : 1, warnings.size());
    }
  }
}
