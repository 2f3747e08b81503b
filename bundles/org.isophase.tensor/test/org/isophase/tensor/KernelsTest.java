package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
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

  /** Lines start on voxels and between them, drift either way or not at all, and meet a NaN. */
  @Property(tries = 300, seed = "1")
  void bothFormsSampleALineAlike(@ForAll @IntRange(max = 1_000_000) int seed) {
    var random = new SplittableRandom(seed);
    float[] in = TensorTest.noise(90 * 40 * 40, seed);
    long[] starts = new long[3];
    long[] steps = new long[3];
    int count = random.nextInt(1, 60);
    for (int axis = 0; axis < 3; axis++) {
      double drift =
          new double[] {0, 1e-7, 0.02, 0.25}[random.nextInt(4)]
              * (random.nextBoolean() ? 1 : random.nextDouble(-1, 1));
      starts[axis] =
          (long)
              (((axis == 0 ? 3 : 20) + (random.nextBoolean() ? 0 : random.nextDouble()))
                  * VoxelLine.ONE);
      steps[axis] = (long) (((axis == 0 ? 1 : 0) + drift) * VoxelLine.ONE);
    }
    in[(20 * 40 + 20) * 90 + 9] = seed % 2 == 0 ? Float.NaN : 0;
    var line = new VoxelLine(starts[0], starts[1], starts[2], steps[0], steps[1], steps[2]);
    float[] scalar = new float[2 + count];
    float[] vector = new float[2 + count + random.nextInt(VoxelLine.SLACK + 1)];
    long[] numbers = {starts[0], starts[1], starts[2], steps[0], steps[1], steps[2]};
    boolean gaps = line.sample(in, 90, 3600, scalar, 2, 2 + count);
    int done = new VectorKernels().sampleRuns(in, 90, 3600, numbers, vector, 2, 2 + count);
    assertArrayEquals(Arrays.copyOf(scalar, 2 + done), Arrays.copyOf(vector, 2 + done));
    assertTrue(!gaps || done < count);
    boolean straight =
        Math.abs(steps[0] - VoxelLine.ONE) + Math.abs(steps[1]) + Math.abs(steps[2])
            < 0.4 * VoxelLine.ONE;
    if (straight && seed % 2 != 0) {
      assertTrue(done >= count - VoxelLine.SLACK, done + " of " + count);
    }
  }

  @Property(tries = 60, seed = "1")
  void bothFormsTranspose(
      @ForAll @IntRange(min = 1, max = 21) int rows,
      @ForAll @IntRange(min = 1, max = 21) int columns) {
    float[] in = new float[3 + rows * columns];
    float[] expected = new float[2 + rows * columns];
    for (int i = 0; i < rows * columns; i++) {
      in[3 + i] = i + 1;
      expected[2 + i % columns * rows + i / columns] = i + 1;
    }
    for (KernelSet kernels : List.of(new ScalarKernels(), new VectorKernels())) {
      float[] out = new float[expected.length];
      kernels.transpose(in, 3, rows, columns, out, 2);
      assertArrayEquals(expected, out);
    }
  }

  @Property(tries = 20, seed = "1")
  void bothFormsMoveRowsToColumnsAndBack(@ForAll @IntRange(min = 2, max = 12) int pairs) {
    int length = 2 * pairs;
    int[] starts = IntStream.of(5, 0, 7, 2, 1, 6, 4, 3).map(row -> row * length).toArray();
    float[] values = new float[starts.length * length];
    float[][] expected = new float[length][starts.length];
    for (int row = 0; row < starts.length; row++) {
      for (int k = 0; k < length; k++) {
        values[starts[row] + k] = 100 * row + k + 1;
        expected[k][row] = (k % 2 == 0 ? 2 : -4) * values[starts[row] + k];
      }
    }
    var rows = new RowTransposer(values, starts, 2, -4);
    for (boolean vector : new boolean[] {false, true}) {
      float[][] columns = new float[length][starts.length];
      var back = new RowTransposer(new float[values.length], starts, 0.5f, -0.25f);
      if (vector) {
        assertEquals(starts.length, new VectorKernels().toColumns(values, starts, 2, -4, columns));
        assertEquals(
            starts.length,
            new VectorKernels().fromColumns(back.values(), starts, 0.5f, -0.25f, columns));
      } else {
        rows.toColumns(columns);
        back.fromColumns(columns);
      }
      assertArrayEquals(expected, columns);
      assertArrayEquals(values, back.values());
    }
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
