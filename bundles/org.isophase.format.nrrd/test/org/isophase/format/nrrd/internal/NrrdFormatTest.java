package org.isophase.format.nrrd.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.metadata.GradientTable;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NrrdFormatTest {
  private static final String FIELD =
      "dimension: 4;sizes: 3 2 2 2;kinds: vector domain domain domain;space directions: none"
          + " (9,0,0) (0,9,0) (0,0,9);";

  private final List<String> warnings = new ArrayList<>();
  private final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  private Image read(String fields, String numbers) throws Exception {
    return new NrrdFormat()
        .read(
            Files.writeString(
                folder.resolve("a.nrrd"),
                "NRRD0005\ntype: float\nencoding: text\n"
                    + fields.replace(';', '\n')
                    + "\n\n"
                    + numbers),
            context);
  }

  /** Where the voxel (1, 1) of an image of 2 by 3 lies, by the format's definition. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "spacings: 2 3;axis mins: 10 20|13|24.5|0",
        "spacings: 2 -3;axismins: 10 20;centers: node cell|12|15.5|0",
        "axis mins: 10 20;axis maxs: 14 26;centerings: cell node|13|23|1",
        "axis mins: 10 20|1|1|0",
        "space dimension: 2;space origin: (4,5)|5|6|0",
        "space dimension: 2;space origin: (nan,nan);space directions: (0,2) (3,0)|3|2|0",
        "spacings: 2 3;units: \"um\" \"cm\";old min: 4|0.002|30|1"
      })
  void everyFieldOfGeometryIsFollowed(String fields, double x, double y, int warned)
      throws Exception {
    assertArrayEquals(
        new double[] {x, y},
        read("dimension: 2;sizes: 2 3;" + fields, "1 2 3 4 5 6")
            .grid()
            .indexToPhysical()
            .apply(1, 1),
        1e-12);
    assertEquals(warned, warnings.size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "space: LPS|1|2|3",
        "space: RAS|-1|-2|3",
        "space: LAS|1|-2|3",
        "space: RAS;measurement frame: (0,1,0) (0,0,1) (1,0,0)|-3|-1|2",
        "space: LPS;displacement field type:=resampling|1|2|3",
        "space: LPS;displacement field type:=modeling|-1|-2|-3"
      })
  void vectorsBecomeOffsetsInLpsFromFixedToMoving(String fields, double x, double y, double z)
      throws Exception {
    assertArrayEquals(
        new double[] {x, y, z},
        read(FIELD + fields, "1 2 3 ".repeat(8)).planes().stream()
            .mapToDouble(plane -> plane.get(0))
            .toArray(),
        0.01);
  }

  @Test
  void smallFileWithAHugeClaimIsCutOff() {
    assertTrue(
        assertThrows(InputException.class, () -> read("dimension: 4;sizes: 700 700 700 9000", "1"))
            .problem()
            .contains("cut off"));
  }

  private static final String FRAMED =
      "dimension: 4;space: RAS;space directions: none (1,0,0) (0,1,0) (0,0,1);"
          + "measurement frame: (0,1,0) (0,0,1) (1,0,0);";

  private Image writtenAndRead(Image image) throws Exception {
    new NrrdFormat().write(image, folder.resolve("b.nrrd"), context);
    return new NrrdFormat().read(folder.resolve("b.nrrd"), context);
  }

  /** The frame's x is anterior, its y superior, and its z right. */
  @ParameterizedTest
  @CsvSource({
    "3D-symmetric-matrix, 1 2 3 4 5 6",
    "3D-masked-symmetric-matrix, 1 1 2 3 4 5 6",
    "3D-matrix, 1 2 3 2 4 5 3 5 6"
  })
  void tensorsLeaveTheirMeasurementFrameAndKeepTheirKind(String kind, String numbers)
      throws Exception {
    Image image =
        read(
            FRAMED
                + "sizes: "
                + numbers.split(" ").length
                + " 1 1 1;kinds: "
                + kind
                + " domain domain domain",
            numbers);
    assertArrayEquals(
        new double[] {6, 3, 1, -5, -2, 4},
        writtenAndRead(image).planes().stream().mapToDouble(plane -> plane.get(0)).toArray());
    assertTrue(
        Files.readString(folder.resolve("b.nrrd"), StandardCharsets.ISO_8859_1)
            .contains("kinds: " + kind));
  }

  @Test
  void aShorterGradientIsAWeakerWeighting() throws Exception {
    String pairs =
        "modality:=DWMRI;DWMRI_b-value:=2000;DWMRI_gradient_0000:=0 0 0;DWMRI_NEX_0000:=2;"
            + "DWMRI_gradient_0002:=1 0 0;DWMRI_gradient_0003:=0 0.5 0;0010|0010:=Doe";
    Image image =
        read(FRAMED + "sizes: 4 1 1 1;kinds: vector domain domain domain;" + pairs, "1 2 3 4");
    GradientTable table = writtenAndRead(image).gradients().orElseThrow();
    assertArrayEquals(new double[] {0, 0, 2000, 500}, table.bValues().orElseThrow());
    assertArrayEquals(new double[] {0, -1, 0}, table.directions().get(2), 1e-12);
    assertArrayEquals(new double[] {0, 0, 1}, table.directions().get(3), 1e-12);
    assertEquals(Map.of(), image.metadata().fields());
  }
}
