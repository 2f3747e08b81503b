package org.isophase.fft;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class FftTest {
  private static final Workers SERIAL = Workers.SERIAL;

  static float[] noise(int count) {
    var random = new Random(count);
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private static Shape shape(List<Integer> lengths) {
    return Shape.of(lengths.stream().mapToInt(Integer::intValue).toArray());
  }

  /** Compares one element of a spectrum with the defining sum at a frequency. */
  private static void matchesTheSum(
      ComplexTensor signal, int[] frequency, ComplexTensor spectrum, int offset) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < signal.shape().size(); i++) {
      int[] n = signal.shape().index(i);
      double phase = 0;
      for (int axis = 0; axis < n.length; axis++) {
        phase -= 2 * Math.PI * frequency[axis] * n[axis] / signal.shape().length(axis);
      }
      re += signal.real(n) * Math.cos(phase) - signal.imaginary(n) * Math.sin(phase);
      im += signal.real(n) * Math.sin(phase) + signal.imaginary(n) * Math.cos(phase);
    }
    assertEquals(re, spectrum.values()[2 * offset], 2e-3);
    assertEquals(im, spectrum.values()[2 * offset + 1], 2e-3);
  }

  @Property(tries = 40, seed = "1")
  void complexTransformFollowsItsDefinition(
      @ForAll @Size(min = 1, max = 4) List<@IntRange(min = 1, max = 11) Integer> lengths) {
    Shape shape = shape(lengths);
    var signal = new ComplexTensor(shape, noise(2 * shape.size()));
    ComplexTensor spectrum = Fft.forward(signal, SERIAL);
    for (int i = 0; i < shape.size(); i += 1 + shape.size() / 40) {
      matchesTheSum(signal, shape.index(i), spectrum, i);
    }
    assertArrayEquals(signal.values(), Fft.inverse(spectrum, SERIAL).values(), 1e-4f);
  }

  @Property(tries = 60, seed = "2")
  void realTransformsFollowTheDefinition(
      @ForAll @Size(min = 1, max = 4) List<@IntRange(min = 1, max = 11) Integer> lengths) {
    Shape shape = shape(lengths);
    var signal = new RealTensor(shape, noise(shape.size()));
    ComplexTensor half = Fft.forwardReal(signal, SERIAL);
    for (int i = 0; i < half.shape().size(); i += 1 + shape.size() / 40) {
      matchesTheSum(signal.toComplex(), half.shape().index(i), half, i);
    }
    assertArrayEquals(
        signal.values(), Fft.inverseReal(half, shape.length(0), SERIAL).values(), 1e-4f);

    int[] radii = lengths.stream().mapToInt(n -> n / 3 - (n == 3 ? 1 : 0)).toArray();
    ComplexTensor block = Fft.centralBlock(signal, radii, SERIAL);
    for (int i = 0; i < block.shape().size(); i += 1 + block.shape().size() / 40) {
      int[] frequency = block.shape().index(i);
      Arrays.setAll(frequency, axis -> frequency[axis] - radii[axis]);
      matchesTheSum(signal.toComplex(), frequency, block, i);
    }
  }

  @Test
  void largePrimeLengthsAndThreadsChangeNothing() {
    Shape shape = Shape.of(223, 181);
    var signal = new RealTensor(shape, noise(shape.size()));
    ComplexTensor serial = Fft.forwardReal(signal, SERIAL);
    matchesTheSum(signal.toComplex(), new int[] {5, 7}, serial, serial.shape().offset(5, 7));
    try (Workers workers = Workers.of(5)) {
      assertArrayEquals(serial.values(), Fft.forwardReal(signal, workers).values());
    }
  }

  @Test
  void fastLengthsHaveSmallFactors() {
    assertEquals(Shape.of(1, 8, 192, 225), Fft.fastShape(Shape.of(1, 7, 181, 217)));
  }
}
