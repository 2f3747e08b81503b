package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.image.Image;
import org.isophase.io.Gzip;
import org.isophase.io.Interleaving;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DicomTest {
  @TempDir Path folder;

  /** The names run against the positions. */
  private void series(int series, double tilt, double... depths) throws IOException {
    for (int i = 0; i < depths.length; i++) {
      new Dicom(series, i, tilt * depths[i], depths[i])
          .write(folder.resolve("ct/" + series + "-" + (20 - i)));
    }
  }

  @Test
  void slicesAreSortedRescaledAndKeepTheirTilt() throws Exception {
    series(1, 0.25, 10, 12, 14, 16);
    Image image = Scans.read(folder.resolve("ct"));
    assertArrayEquals(
        new double[] {-5 + 2 * 0.75, 4 + 0.5, 16},
        image.grid().indexToPhysical().apply(2, 1, 3),
        1e-9);
    assertEquals(
        2 * Dicom.stored(3, 2, 1) - 1024, image.values(0, 0, Workers.SERIAL).tensor().get(2, 1, 3));
  }

  @Test
  void severalSeriesAreListedAndAFileChoosesOne() throws Exception {
    series(1, 0, 0, 2, 4);
    series(7, 0, 0, 1, 2, 3, 4);
    Run.of(folder, "info ct").isRefused("2 DICOM series", "series 7 CT (5 files");
    assertEquals(
        Shape.of(Dicom.SIDE, Dicom.SIDE, 5), Scans.read(folder.resolve("ct/7-18")).grid().shape());
  }

  @Test
  void reportAboveASeriesDoesNotHideIt() throws Exception {
    series(1, 0, 0, 2, 4);
    new Dicom(9, 0, 0, 0).withoutImage().write(folder.resolve("report.dcm"));
    assertEquals(3, Scans.read(folder).grid().shape().length(2));
  }

  @Test
  void missingSliceIsNamed() throws Exception {
    series(1, 0, 0, 2, 4, 8, 10, 12);
    Run.of(folder, "info ct").isRefused("a slice is missing", "after slice 3");
  }

  @Test
  void unevenSpacingIsNamedAndInterpolated() throws Exception {
    series(1, 0, 0, 2, 4, 6, 9, 12);
    assertTrue(Run.of(folder, "convert ct ct.nii").succeeds().err().contains("uneven"));
    assertEquals(2 * 433 - 1024, Scans.values(folder.resolve("ct.nii")).tensor().get(0, 0, 5), 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dcmconv +ti",
        "dcmconv +tb",
        "dcmconv +td",
        "dcmcrle",
        "dcmcjpeg +e1",
        "dcmcjpeg +el +sv 4",
        "dcmcjpeg +el +sv 7",
        "dcmcjpls",
        "gdcmconv --jpegls",
        "gdcmconv --j2k"
      })
  void everySyntaxGivesTheSameValues(String encoder) throws Exception {
    assumeTrue(Run.has("dcmconv") && Run.has("gdcmconv"), "DCMTK or GDCM is missing");
    Path plain = new Dicom(1, 0, 0, 0).write(folder.resolve("plain/a.dcm"));
    Run.program(folder, encoder + " plain/a.dcm coded.dcm");
    assertArrayEquals(
        Scans.values(plain).values(), Scans.values(folder.resolve("coded.dcm")).values());
  }

  /** Noise, flat stretches and edges reach every mode of the code. */
  @ParameterizedTest
  @CsvSource({
    "1, 8, +el",
    "1, 8, +en +md 3",
    "1, 8, +t1 2 +t2 5 +t3 9 +rs 16",
    "3, 8, +in",
    "3, 8, +il",
    "3, 8, +is",
    "3, 8, +is +en",
    "1, 16, +el",
    "1, 16, +en"
  })
  void jpegLsIsDecodedAsByDcmtk(int samples, int bits, String options) throws Exception {
    assumeTrue(Run.has("dcmcjpls"), "DCMTK is missing");
    new Dicom(1, 0, 0, 0).textured(samples, bits).write(folder.resolve("plain/a.dcm"));
    Files.createDirectory(folder.resolve("theirs"));
    Run.program(folder, "dcmcjpls " + options + " plain/a.dcm coded.dcm");
    Run.program(folder, "dcmdjpls coded.dcm theirs/a.dcm");
    assertArrayEquals(
        Interleaving.frame(Scans.read(folder.resolve("theirs")), 0),
        Interleaving.frame(Scans.read(folder.resolve("coded.dcm")), 0));
  }

  @Test
  void noPatientDetailReachesTheResult() throws Exception {
    series(1, 0, 0, 1, 2, 3, 4, 5, 6, 7);
    Run.of(folder, "register ct ct -o out --method intensity");
    for (String name :
        List.of("registered.nii.gz", "report.html", "result.json", "transform.tfm")) {
      try (InputStream in = Gzip.decoded(Files.newInputStream(folder.resolve("out/" + name)))) {
        assertFalse(
            new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
                .matches("(?s).*(Secret|2\\.25\\.1).*"),
            name);
      }
    }
  }
}
