package org.isophase.format.metaimage.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.image.Image;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetaImageFormatTest {
  private final List<String> warnings = new ArrayList<>();
  private final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  private Image read(String fields) throws Exception {
    String header =
        "NDims = 2;DimSize = 2 1;ElementType = MET_SHORT;" + fields + ";ElementDataFile = LOCAL;";
    return new MetaImageFormat()
        .read(
            Files.writeString(folder.resolve("a.mha"), header.replace(';', '\n') + "\1\2\3\4"),
            context);
  }

  /** Where ITK 5.2 puts the voxel (1, 1). */
  @ParameterizedTest
  @CsvSource({
    "Origin = 3 3;Offset = 1 1;Position = 2 2, 4, 4",
    "Offset = 1 1;Position = 2 2, 2, 2",
    "ImagePosition = 4 5;Origin = 3 3, 5, 6",
    "ElementSize = 2 3, 2, 3",
    "ElementSize = 7 7;ElementSpacing: 2 3 4, 2, 3",
    "Rotation = -1 0 0 1;Orientation = 1 0 0 -1, -1, 1"
  })
  void synonymsRankAsInItk(String fields, double x, double y) throws Exception {
    assertArrayEquals(new double[] {x, y}, read(fields).grid().indexToPhysical().apply(1, 1));
    assertEquals(List.of(), warnings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DistanceUnits = um",
        "AnatomicalOrientation = LP",
        "ElementToIntensityFunctionSlope = 2"
      })
  void whatItkIgnoresIsNamed(String field) throws Exception {
    assertEquals(0x0201, read(field).plane(0, 0).get(0));
    assertTrue(warnings.getFirst().contains(field.substring(0, 13)));
  }

  @Test
  void byteOrderIsFollowed() throws Exception {
    assertEquals(0x0304, read("ElementByteOrderMSB = True").plane(0, 0).get(1));
  }
}
