package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.internal.KernelSet;
import org.isophase.tensor.internal.ScalarKernels;
import org.isophase.tensor.internal.VectorKernels;
import org.junit.jupiter.api.Test;

class KernelsTest {
  @Test
  void testsRunOnTheVectorApi() {
    assertTrue(Kernels.vectorised());
  }

  @Property(tries = 200, seed = "1")
  void vectorAndScalarFormsGiveTheSameBits(
      @ForAll @IntRange(max = 2500) int length,
      @ForAll @IntRange(min = 1, max = 9) int taps,
      @ForAll @IntRange(min = 1, max = 40) int stride) {
    float[] in = TensorTest.noise(3000, length);
    float[] weights = TensorTest.noise(taps, stride);
    float[] scalar = new float[2510];
    float[] vector = new float[2510];
    new ScalarKernels().combine(in, 3, stride, weights, scalar, 5, length);
    new VectorKernels().combine(in, 3, stride, weights, vector, 5, length);
    assertArrayEquals(scalar, vector);
    int run = length % KernelSet.RUN;
    assertEquals(
        new ScalarKernels().dot(in, taps, in, stride, run),
        new VectorKernels().dot(in, taps, in, stride, run));
  }

  @Test
  void combineWeighsRows() {
    float[] out = new float[2];
    Kernels.combine(new float[] {1, 2, 3, 4, 5, 6}, 1, 3, new float[] {10, 1}, out, 0, 2);
    assertArrayEquals(new float[] {25, 36}, out);
  }

  @Test
  void longDotProductKeepsItsPrecision() {
    float[] ones = new float[20_000_001];
    Arrays.fill(ones, 1);
    assertEquals(ones.length, Kernels.dot(ones, 0, ones, 0, ones.length));
  }
}
