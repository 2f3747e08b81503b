package org.isophase.format.mgh.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.image.Image;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MghFormatTest {
  private final List<String> warnings = new ArrayList<>();
  private final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  /** Two frames of 2 by 1 by 1 shorts, 1.5 s apart. */
  private Image read(boolean placed) throws Exception {
    ByteBuffer file = ByteBuffer.allocate(296).putShort(28, (short) (placed ? 1 : 0));
    file.asIntBuffer().put(new int[] {1, 2, 1, 1, 2, 4});
    file.position(30)
        .asFloatBuffer()
        .put(new float[] {2, 4, 6, 1, 0, 0, 0, 1, 0, 0, 0, 1, 10, 20, 30});
    file.position(284)
        .putShort((short) 1)
        .putShort((short) 2)
        .putShort((short) 3)
        .putShort((short) -4)
        .putFloat(1500);
    return new MghFormat().read(Files.write(folder.resolve("a.mgh"), file.array()), context);
  }

  @Test
  void gridLiesAboutItsMiddleInRas() throws Exception {
    Image image = read(true);
    assertArrayEquals(new double[] {-8, -18, 27}, image.grid().indexToPhysical().offset(), 1e-9);
    assertEquals(-4, image.plane(0, 1).get(1));
    assertEquals(1.5, image.frameSeconds());
  }

  @Test
  void missingOrientationIsCoronalAndNamed() throws Exception {
    assertArrayEquals(
        new double[] {0, 0, -1}, read(false).grid().indexToPhysical().column(1), 1e-9);
    assertTrue(warnings.getFirst().contains("no orientation"));
  }
}
