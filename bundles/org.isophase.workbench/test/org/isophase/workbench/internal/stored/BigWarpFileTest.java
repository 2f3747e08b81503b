package org.isophase.workbench.internal.stored;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BigWarpFileTest {
  private static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL);

  /** Voxels of 2 µm, mirrored in x and far from the origin. */
  private static final LargeGrid GRID =
      new LargeGrid(
          Region.of(100, 100, 10),
          AffineTransform.scaling(-0.002, 0.002, 0.002).then(AffineTransform.translation(7, 8, 9)));

  private final BigWarpFile table = new BigWarpFile(Map.of(Role.FIXED, GRID, Role.MOVING, GRID));
  @TempDir Path folder;

  @Test
  void pointsCountFromTheFirstVoxelAndComeBackAsTheyWere() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a.csv"),
            """
            "a, ""b""\","true","20.0","40.0","4.0","100.0","60.0","8.0"
            "Pt-1","false","Infinity","Infinity","Infinity","10.0","10.0","0.0"
            """);
    assertTrue(BigWarpFile.recognises(file));
    for (int round = 0; round < 2; round++) {
      BigWarpFile.Content content = table.read(file, BigWarpFile.Unit.MILLIMETRES, CONTEXT);
      assertEquals(BigWarpFile.Unit.MICROMETRES, content.unit());
      Landmark first = content.marks().getFirst();
      assertEquals("a, \"b\"", first.name());
      assertArrayEquals(
          new double[] {6.98, 8.04, 9.004}, first.in(Role.MOVING).orElseThrow(), 1e-9);
      assertArrayEquals(new double[] {6.9, 8.06, 9.008}, first.in(Role.FIXED).orElseThrow(), 1e-9);
      assertEquals(Set.of(Role.FIXED), content.marks().getLast().points().keySet());
      assertFalse(content.marks().getLast().on());
      table.write(content.marks(), 3, content.unit(), file);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"b,true,1,2,x,4|line 2", "b,true,1,2|line 2", "b,true,9e12,1,9e12,1|do not lie"})
  void aBadRowIsRefused(String row, String words) throws Exception {
    Path file = Files.writeString(folder.resolve("a.csv"), "a,true,20,20,30,30\n" + row);
    assertTrue(
        assertThrows(
                InputException.class, () -> table.read(file, BigWarpFile.Unit.MICROMETRES, CONTEXT))
            .getMessage()
            .contains(words));
  }
}
