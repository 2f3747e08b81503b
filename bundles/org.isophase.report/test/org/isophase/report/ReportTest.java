package org.isophase.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.report.internal.Html;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  private static final String MARKUP = "<script>\"x\"&</script>";

  private static List<BufferedImage> pictures(String page) throws IOException {
    List<BufferedImage> pictures = new ArrayList<>();
    for (Matcher found = Pattern.compile("base64,([^\"]+)").matcher(page); found.find(); ) {
      pictures.add(
          ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(found.group(1)))));
    }
    return pictures;
  }

  @Test
  void textStaysText() {
    Plot plot =
        Plot.of(MARKUP, MARKUP, MARKUP)
            .withLine(MARKUP, new double[] {1}, new double[] {1})
            .withPoints("other", new double[0], new double[0]);
    String page =
        new Report(MARKUP)
            .verdict(MARKUP, List.of(MARKUP), List.of(MARKUP))
            .facts(Map.of(MARKUP, MARKUP))
            .check(Evidence.NONE.withNote(MARKUP).withFigure(MARKUP, 1, MARKUP).withPlot(plot))
            .finish(MARKUP);
    assertFalse(page.contains("<script"));
    assertTrue(page.contains("&lt;script&gt;&quot;x&quot;&amp;"));
  }

  @Property(tries = 100, seed = "1")
  void anyNumbersCanBePlotted(@ForAll double a, @ForAll double b) {
    Plot plot =
        Plot.of("t", "x", "y")
            .withLine("s", new double[] {a, b, 0}, new double[] {b, b, Double.NaN});
    String page = new Report("").check(Evidence.NONE.withPlot(plot)).finish("");
    assertTrue(page.length() < 10_000 && !page.contains("NaN"));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "-0.0, 0",
    "100, 100",
    "12.04, 12",
    "-0.012349, -0.0123",
    "0.99996, 1",
    "999.6, 1000",
    "1234.6, 1235",
    "0.00000125, 0.00000125",
    "1.2e-7, 1.2E-7",
    "-3e12, -3E+12",
    "1e-100, 1E-100",
    "NaN, none"
  })
  void numbersHaveThreeFigures(double value, String text) {
    assertEquals(text, Html.number(value));
  }

  @Test
  void planesAreAnatomicalHoweverTheVoxelsAreStored() throws IOException {
    // Brightness grows towards the patient's left, back and top, on a grid that runs the other way.
    Grid grid =
        Grid.of(20, 20, 20)
            .moved(
                AffineTransform.of(
                    new double[] {0, -1, 0, -1, 0, 0, 0, 0, -1}, new double[] {19, 19, 19}));
    Scan scan =
        Scan.of(new Phantom(point -> point[0] + point[1] + point[2]).on(grid), Workers.SERIAL);
    List<BufferedImage> pictures =
        pictures(
            new Report("")
                .comparison(scan, scan, AffineTransform.identity(3), Workers.SERIAL)
                .finish(""));
    assertEquals(18, pictures.size());
    Raster axial = pictures.get(0).getRaster();
    Raster coronal = pictures.get(3).getRaster();
    assertTrue(axial.getSample(120, 80, 0) > axial.getSample(40, 80, 0));
    assertTrue(axial.getSample(80, 120, 0) > axial.getSample(80, 40, 0));
    assertTrue(coronal.getSample(80, 40, 0) > coronal.getSample(80, 120, 0));
  }
}
