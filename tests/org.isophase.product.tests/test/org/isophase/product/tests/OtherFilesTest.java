package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands make of files whose meaning depends on a choice or on another file. */
class OtherFilesTest {
  @TempDir Path folder;

  @Test
  void positionsAreListedChosenAndRecorded() throws Exception {
    for (int n = 0; n < 16; n++) {
      new Dicom(1, n, 0, n % 8)
          .text(0x00180086, "IS", "" + (1 + n / 8))
          .write(folder.resolve("mr/" + n));
    }
    Run info = Run.of(folder, "info mr").succeeds();
    assertTrue(
        info.out().contains("1  echo 2") && info.err().contains("2 images"),
        info.out() + info.err());
    assertEquals("", Run.of(folder, "convert mr second.nii --position 1").succeeds().err());
    assertEquals(
        2 * Dicom.stored(8, 0, 0) - 1024, Scans.values(folder.resolve("second.nii")).values()[0]);
    Run.of(folder, "convert second.nii third.nii --position 1").isRefused("no position 1");
    Run.of(folder, "register second.nii mr -o out --moving-position 1 --method intensity");
    assertTrue(Files.readString(folder.resolve("out/result.json")).contains("\"position\": 1"));
    // The first echo would be 1600 lower.
    assertEquals(
        2 * Dicom.stored(12, 12, 12) - 1024,
        Scans.values(folder.resolve("out/registered.nii.gz")).tensor().get(12, 12, 4),
        200);
  }

  @Test
  void unmarkedPositionsAreNotTakenForOffsets() throws Exception {
    Grid grid = Grid.of(4, 4, 4);
    List<Samples> planes = Samples.zeros(PixelType.FLOAT32, 64, 3);
    for (int i = 0; i < 64; i++) {
      planes.get(0).set(i, -(i % 4) - 1);
      planes.get(1).set(i, -(i / 4 % 4));
      planes.get(2).set(i, i / 16);
    }
    Path file = folder.resolve("field.nii");
    Scans.write(file, Image.of(grid, Channels.DISPLACEMENT, 1, planes));
    assertTrue(
        assertThrows(
                InputException.class,
                () -> Installed.FORMATS.readTransform(file, Installed.CONTEXT))
            .problem()
            .contains("positions"));
    assertArrayEquals(
        new double[] {2, 2, 3},
        Installed.FORMATS
            .readTransform(file, Optional.of("ras-positions"), Installed.CONTEXT)
            .apply(1, 2, 3),
        1e-5);
  }

  /** Both limits are in proportion to the memory, so a small heap tries them quickly. */
  @Test
  void tableWithinTheLimitsFitsIntoMemory() throws Exception {
    Files.writeString(
        folder.resolve("shift.tfm"),
        "#Insight Transform File V1.0\n"
            + "Transform: TranslationTransform_double_2_2\n"
            + "Parameters: 1 2\n");
    Files.writeString(folder.resolve("full.csv"), "x,y,a,b\n" + "1,2,ab,cd\n".repeat(150_000));
    Run.with("-Xmx64m", folder, "apply shift.tfm full.csv -o out.csv").succeeds();
    assertEquals("0,0,ab,cd", Files.readAllLines(folder.resolve("out.csv")).get(150_000));
    Files.writeString(folder.resolve("over.csv"), "x,y\n" + "1,2\n".repeat(400_000));
    Run.with("-Xmx64m", folder, "info over.csv").isRefused("limit", "cells");
  }

  @Test
  void headerIsDoubtedOnlyIfItsClaimIsImplausible() {
    double megabytes = Runtime.getRuntime().maxMemory() >> 20;
    for (double planes : new double[] {megabytes, 1e6}) {
      String advice =
          assertThrows(
                  InputException.class,
                  () -> Installed.CONTEXT.checkSize(folder, 1 << 20, planes, PixelType.UINT8))
              .getMessage();
      assertEquals(planes > megabytes, advice.contains("header"), advice);
    }
  }
}
