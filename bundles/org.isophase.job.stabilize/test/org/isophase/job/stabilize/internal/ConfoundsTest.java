package org.isophase.job.stabilize.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfoundsTest {
  @Test
  void whiteNoiseHasAStandardDvarsOfOneAndTurnsCountAsArcs(@TempDir Path folder) throws Exception {
    var random = new SplittableRandom(1);
    var confounds = new Confounds(80);
    List<double[]> poses = new ArrayList<>();
    for (int frame = 0; frame < 80; frame++) {
      float[] values = new float[2000];
      for (int i = 0; i < 1000; i++) {
        values[i] = (float) (500 + 5 * random.nextGaussian());
      }
      confounds.add(
          frame,
          Image.of(new ScalarImage(Grid.of(50, 40), values), PixelType.FLOAT32, Workers.SERIAL));
      poses.add(new double[] {0.5 * frame, 0, 0, 0, Math.toDegrees(-0.01 * frame), 0});
    }
    confounds.write(folder.resolve("a.tsv"), poses);
    List<List<String>> rows =
        Files.readAllLines(folder.resolve("a.tsv")).stream()
            .map(line -> List.of(line.split("\t")))
            .toList();
    ToDoubleFunction<String> third =
        name -> Double.parseDouble(rows.get(3).get(rows.getFirst().indexOf(name)));
    assertEquals("n/a", rows.get(1).get(rows.getFirst().indexOf("framewise_displacement")));
    assertEquals(1, third.applyAsDouble("framewise_displacement"), 1e-9);
    assertEquals(-0.02, third.applyAsDouble("rot_y"), 1e-9);
    assertEquals(0.25, third.applyAsDouble("trans_x_derivative1_power2"), 1e-9);
    assertEquals(10 * Math.sqrt(2), third.applyAsDouble("dvars"), 1);
    assertEquals(1, third.applyAsDouble("std_dvars"), 0.08);
  }
}
