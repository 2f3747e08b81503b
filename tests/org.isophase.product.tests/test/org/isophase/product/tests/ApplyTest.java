package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplyTest {
  private static final Grid GRID = Grid.of(40, 40, 40);

  @TempDir Path folder;

  @Test
  void resultFolderRepeatsTheRegisteredImageAndGoesBack() throws Exception {
    Phantom head = Phantom.head(3, 40, 1);
    AffineTransform truth = Trials.motion(GRID, 15, 2, 1);
    ScalarImage moving = head.moved(truth).on(GRID.resized(Shape.of(50, 44, 40), 0.9, 1, 1.1));
    Scans.write(folder.resolve("fixed.nii"), head.on(GRID));
    Scans.write(folder.resolve("moving.nii"), moving);
    Run.of(folder, "register fixed.nii moving.nii -o out").succeeds();
    Run.of(folder, "apply out moving.nii -o again.nii.gz").succeeds();
    assertArrayEquals(
        Scans.values(folder.resolve("out/registered.nii.gz")).values(),
        Scans.values(folder.resolve("again.nii.gz")).values(),
        1e-5f);
    Run.of(folder, "apply out fixed.nii -o back.nii --inverse --interpolation cubic").succeeds();
    assertArrayEquals(moving.values(), Scans.values(folder.resolve("back.nii")).values(), 0.03f);
  }

  @Test
  void labelsKeepEveryBitAndTheFillCanBeSet() throws Exception {
    Files.writeString(
        folder.resolve("t.tfm"),
        "#Insight Transform File V1.0\n"
            + "Transform: TranslationTransform_double_2_2\n"
            + "Parameters: 1.4 0\n"
            + "FixedParameters:\n");
    Samples labels = Samples.zeros(PixelType.INT32, 8);
    labels.set(1, 16_777_217);
    labels.set(2, 614_454_277);
    Scans.write(
        folder.resolve("labels.nii"), Image.of(Grid.of(4, 2), Channels.GREY, 1, List.of(labels)));
    Run.of(folder, "apply t.tfm labels.nii -o moved.nii --labels --fill -7 --like labels.nii")
        .succeeds();
    Samples moved = Scans.read(folder.resolve("moved.nii")).plane(0, 0);
    assertArrayEquals(
        new double[] {16_777_217, 614_454_277, 0, -7},
        IntStream.range(0, 4).mapToDouble(moved::get).toArray());
  }

  @Test
  void antsFileOfSeveralTransformsMovesEachFrameByItsOwn() throws Exception {
    var both = new ByteArrayOutputStream();
    for (int shift = 1; shift <= 2; shift++) {
      Files.writeString(
          folder.resolve("t.tfm"),
          "#Insight Transform File V1.0\nTransform: TranslationTransform_double_2_2\nParameters: "
              + shift
              + " 0\n");
      Run.of(folder, "convert t.tfm t.mat --to ants --force").succeeds();
      both.writeBytes(Files.readAllBytes(folder.resolve("t.mat")));
    }
    Files.write(folder.resolve("t.mat"), both.toByteArray());
    Samples ramp = new Samples(PixelType.UINT8, new byte[] {10, 20, 30, 40, 10, 20, 30, 40});
    Image series =
        Image.of(Grid.of(4, 2), Channels.GREY, 2, List.of(ramp, ramp))
            .withPhysical(false)
            .withFrameSeconds(2.5);
    Scans.write(folder.resolve("series.nrrd"), series);
    Run.of(folder, "apply t.mat series.nrrd -o moved.nrrd").succeeds();
    Image moved = Scans.read(folder.resolve("moved.nrrd"));
    assertEquals(20, moved.plane(0, 0).get(0));
    assertEquals(30, moved.plane(0, 1).get(0));
    assertEquals(2.5, moved.frameSeconds());
    assertFalse(moved.isPhysical());
  }

  @Test
  void convertingPointsSaysThatItInvertsNothing() throws Exception {
    Files.writeString(folder.resolve("a.csv"), "x,y\n1,2\n");
    assertTrue(
        Run.of(folder, "convert a.csv b.csv --inverse")
            .succeeds()
            .err()
            .contains("apply the transform with --inverse"));
    assertEquals("x,y\n1,2\n", Files.readString(folder.resolve("b.csv")));
  }
}
