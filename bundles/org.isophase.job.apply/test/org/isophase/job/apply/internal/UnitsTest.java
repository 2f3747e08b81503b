package org.isophase.job.apply.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.tensor.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pixels, micrometres and millimetres are never confused. */
class UnitsTest {
  /** Pixels of half a micrometre. */
  private static final Grid SLIDE = new Grid(Shape.of(40, 30), AffineTransform.scaling(5e-4, 5e-4));

  private final JobRunner here;

  /** The moving image shows everything 4 pixels further right, and 2 further up. */
  UnitsTest(@TempDir Path folder) throws Exception {
    here = new JobRunner(folder);
    here.putResult(SLIDE, "mm", AffineTransform.translation(2e-3, -1e-3));
  }

  private static Image spot(Grid grid, int x, int y) {
    return JobRunner.image(
        grid,
        PixelType.UINT8,
        Channels.GREY,
        1,
        i -> i == y * grid.shape().length(0) + x ? 200 : 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,x (px),y (px)|a,10,10|a,6,12",
        "x (µm),y (µm),id|5,5,a|3,6,a",
        "Class,Centroid X µm,Centroid Y µm|a,5,5|a,3,6",
        "x,y|0.005,0.005|0.003,0.006"
      })
  void pointsComeBackInTheirUnits(String header, String before, String after) throws Exception {
    here.put("p.csv", header + "\n" + before + "\n");
    here.run("apply out p.csv --output q.csv");
    assertEquals(header + "\n" + after + "\n", here.text("q.csv"));
    here.run("apply out/transform.tfm q.csv --output r.csv --inverse");
    assertEquals(here.text("p.csv"), here.text("r.csv"));
  }

  @Test
  void aTableWithoutUnitsThatMissesItsImageIsAskedAbout() throws Exception {
    here.put("p.csv", " ,Area,X,Y\n1,5,30,20\n");
    here.refuses("apply out p.csv --output q.csv", "inside it in pixels");
    here.run("apply out p.csv --output q.csv --units px");
    assertEquals("\"\",Area,X,Y\n1,5,26,22\n", here.text("q.csv"));
  }

  @Test
  void pixelsNeedTheirImageUnlessTheTransformIsInPixels() throws Exception {
    here.put("p.csv", "x_px,y_px\n10,10\n");
    here.put("t.tfm", AffineTransform.translation(4, -2));
    here.refuses("apply t.tfm p.csv --output q.csv", "how large they are");
    here.run("apply t.tfm p.csv --output q.csv --transform-units px");
    assertEquals("x_px,y_px\n6,12\n", here.text("q.csv"));
    here.refuses("convert p.csv q.csv", "name that image");
    here.put("f.tif", spot(SLIDE, 0, 0));
    here.run("convert p.csv q.csv --fixed f.tif");
    assertEquals("x,y\n0.005,0.005\n", here.text("q.csv"));
  }

  @Test
  void aMaskWithoutAPixelSizeHasThatOfItsImage() throws Exception {
    here.put("m.png", spot(Grid.of(40, 30), 10, 10).withPhysical(false));
    here.run("apply out m.png --output b.png");
    assertEquals(200, here.image("b.png").plane(0, 0).get(12 * 40 + 6));
  }

  @Test
  void aTransformOfPreviewsIsScaledOnlyWhereThatIsCertain() throws Exception {
    here.putResult(Grid.of(10, 8), "px", AffineTransform.translation(1, -0.5));
    here.put("m.png", spot(Grid.of(40, 32), 10, 10).withPhysical(false));
    here.refuses("apply out m.png --output b.png", "found on one of 10 x 8");
    for (String how : List.of("--like m.png", "--other-size scaled")) {
      here.run("apply out m.png --output b.png " + how);
      assertEquals(200, here.image("b.png").plane(0, 0).get(12 * 40 + 6), how);
    }
  }

  @Test
  void itkGetsAndGivesPixelsForACalibratedTiff() throws Exception {
    here.put("m.ome.tif", spot(SLIDE, 10, 10));
    here.refuses("convert out t.tfm", "as 1 wide");
    here.run("convert out t.tfm --transform-units px");

    here.run("convert out e.txt --to elastix");
    assertEquals(1, here.warnings().size());
    assertTrue(here.text("e.txt").contains("(Spacing 1 1)"));
    here.run("apply e.txt m.ome.tif --output e.tif");
    assertEquals(200, here.image("e.tif").plane(0, 0).get(12 * 40 + 6));

    here.refuses("apply t.tfm m.ome.tif --output b.tif", "seems to be in pixels");
    here.run("apply t.tfm m.ome.tif --output b.tif --transform-units px");
    assertEquals(200, here.image("b.tif").plane(0, 0).get(12 * 40 + 6));
  }

  @Test
  void greedysMatrixUnderFlirtsNameIsAskedAbout() throws Exception {
    here.put("affine.mat", "1 0 0 2 \n0 1 0 4 \n0 0 1 6 \n0 0 0 1 \n");
    here.put(
        "rigid.txt",
        "# command_history: mrregister (version=3.0.3)\n1 0 0 2\n0 1 0 4\n0 0 1 6\n0 0 0 1\n");
    here.put("p.csv", "x,y,z\n0,0,0\n");
    here.refuses("apply affine.mat p.csv --output q.csv", "greedy");
    for (String transform : List.of("affine.mat --from ras", "rigid.txt")) {
      here.run("apply " + transform + " p.csv --output q.csv --inverse");
      assertEquals("x,y,z\n-2,-4,6\n", here.text("q.csv"));
    }
  }

  @Test
  void pointsOfTheFullPictureAreNotTakenForThePreviews() throws Exception {
    here.putResult(Grid.of(10, 8), "px", AffineTransform.translation(1, -0.5));
    here.put("m.png", spot(Grid.of(40, 32), 0, 0).withPhysical(false));
    here.put("p.csv", "x,y\n30,20\n");
    here.refuses("apply out p.csv --output q.csv", "far beyond the 10 x 8 pixels");
    here.run("apply out p.csv --output q.csv --fixed m.png --moving m.png");
    assertEquals("x,y\n26,22\n", here.text("q.csv"));
  }

  @Test
  void aChainDoesNotMixPixelsAndMillimetres() throws Exception {
    here.put("first/result.json", here.text("out/result.json"));
    here.put("first/transform.tfm", here.text("out/transform.tfm"));
    here.put("p.csv", "x_px,y_px\n10,10\n");
    here.run("apply first p.csv --then out --output q.csv");
    assertEquals("x_px,y_px\n2,14\n", here.text("q.csv"));
    here.putResult(Grid.of(40, 30), "px", AffineTransform.translation(4, -2));
    here.refuses("apply first p.csv --then out --output q.csv", "differs in its unit");
  }
}
