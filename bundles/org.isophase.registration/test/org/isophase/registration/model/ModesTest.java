package org.isophase.registration.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Trials;

class ModesTest {
  private static Grid scan(int dimension, long seed) {
    Grid plain = Grid.of(21, 16, 13).withDimension(dimension);
    return plain.moved(
        AffineTransform.scaling(Arrays.copyOf(new double[] {1.5, 1, 2}, dimension))
            .then(Trials.motion(plain, 40, 9, seed)));
  }

  private static float[] noise(int count, SplittableRandom random) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  @Property(tries = 20, seed = "1")
  void analysisIsTheTransposeOfSynthesis(
      @ForAll @IntRange(min = 2, max = 3) int dimension, @ForAll long seed) {
    Grid scan = scan(dimension, seed);
    var modes = new Modes(scan, 5);
    ModeTable table = modes.at(scan);
    var random = new SplittableRandom(seed);
    float[][] amplitudes = new float[dimension][];
    float[][] forces = new float[dimension][];
    Arrays.setAll(amplitudes, _ -> noise(modes.shape().size(), random));
    Arrays.setAll(forces, _ -> noise(scan.shape().size(), random));
    float[][] values = new float[dimension][scan.shape().size()];
    table.synthesise(amplitudes, values, Workers.SERIAL);
    float[][] pulls = table.analyse(forces, Workers.SERIAL);
    for (int axis = 0; axis < dimension; axis++) {
      assertEquals(
          Kernels.dot(values[axis], 0, forces[axis], 0, forces[axis].length),
          Kernels.dot(amplitudes[axis], 0, pulls[axis], 0, pulls[axis].length),
          0.05);
    }
  }
}
