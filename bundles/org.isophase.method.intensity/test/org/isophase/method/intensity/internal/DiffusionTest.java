package org.isophase.method.intensity.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

class DiffusionTest {
  /** A cosine that is level at both ends is an eigenvector of a line's Laplacian. */
  @Property(tries = 30, seed = "1")
  void dampsACosineAsTheoryHasIt(
      @ForAll @Size(min = 2, max = 3) List<@IntRange(min = 1, max = 9) Integer> lengths,
      @ForAll @DoubleRange(max = 10) double time) {
    Shape shape = Shape.of(lengths.stream().mapToInt(Integer::intValue).toArray());
    float[] wave = new float[shape.size()];
    Arrays.fill(wave, 1);
    double damping = 1;
    for (int axis = 0; axis < shape.rank(); axis++) {
      double rate = Math.PI * (shape.length(axis) / 2) / shape.length(axis);
      damping *= 1 + time * (2 - 2 * Math.cos(rate));
      for (int i = 0; i < wave.length; i++) {
        wave[i] *= (float) Math.cos(rate * (shape.index(i)[axis] + 0.5));
      }
    }
    float[][] parts = {wave.clone(), wave.clone()};
    new Diffusion(shape, time).apply(parts, Workers.SERIAL);
    for (int i = 0; i < wave.length; i++) {
      assertEquals(wave[i] / damping, parts[1][i], 1e-5);
    }
  }
}
