package org.isophase.format.nrrd.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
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
}
