package org.isophase.wavelet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DualTreeTest {
  private static final Path PYTHON = Path.of("/usr/bin/python3");

  /** Prints the subbands of every level in this project's order, then the low-pass. */
  private static final String REFERENCE =
      """
      import sys, numpy as np, dtcwt
      shape = [int(n) for n in sys.argv[1:]]
      x = np.loadtxt(sys.stdin).reshape(shape, order='F')
      kind, order = [(dtcwt.Transform1d, [0]), (dtcwt.Transform2d, [0, 5, 2, 3, 1, 4]),
          (dtcwt.Transform3d, [4 * o + s for o in (1, 0, 2, 3, 5, 4, 6) for s in (0, 2, 1, 3)])][len(shape) - 1]
      tree = kind(biort='antonini', qshift='qshift_b').forward(x, nlevels=3)
      for level in tree.highpasses:
          for subband in order:
              np.savetxt(sys.stdout, level[..., subband].flatten('F').astype(complex).view(float))
      np.savetxt(sys.stdout, tree.lowpass.flatten('F'))
      """;

  private static RealTensor noise(Shape shape, long seed) {
    var random = new Random(seed);
    RealTensor noise = RealTensor.zeros(shape);
    for (int i = 0; i < shape.size(); i++) {
      noise.values()[i] = (float) random.nextGaussian();
    }
    return noise;
  }

  @Property(tries = 60, seed = "1")
  void anySizeIsReconstructed(
      @ForAll @Size(min = 1, max = 3) List<@IntRange(min = 1, max = 27) Integer> lengths,
      @ForAll @IntRange(min = 1, max = 5) int levels) {
    RealTensor signal =
        noise(Shape.of(lengths.stream().mapToInt(Integer::intValue).toArray()), levels);
    DualTree tree = DualTree.of(signal, levels, Workers.SERIAL);
    assertEquals(List.of(1, 6, 28).get(lengths.size() - 1), tree.subbands(levels).size());
    assertArrayEquals(signal.values(), tree.inverse(Workers.SERIAL).values(), 2e-5f);
  }

  @Test
  void energyOfEachLevelHardlyChangesWithAShift() {
    for (int level = 2; level <= 4; level++) {
      var energies = new DoubleSummaryStatistics();
      for (int shift = 0; shift < 16; shift++) {
        RealTensor step = RealTensor.zeros(Shape.of(256));
        Arrays.fill(step.values(), 120 + shift, 256, 1);
        float[] parts = DualTree.of(step, 4, Workers.SERIAL).subbands(level).getFirst().values();
        energies.accept(Kernels.dot(parts, 0, parts, 0, parts.length));
      }
      assertTrue(energies.getMax() < 1.2 * energies.getMin(), energies.toString());
    }
  }

  @Test
  void phaseTurnsAtAboutTheExpectedRate() {

    for (int cycles : new int[] {16, 48}) {
      RealTensor wave = RealTensor.zeros(Shape.of(256, 256));
      for (int i = 0; i < wave.values().length; i++) {
        wave.values()[i] =
            (float) Math.cos(2 * Math.PI * (-cycles * (i % 256) + 48 * (i / 256)) / 256);
      }
      int subband = cycles == 16 ? 3 : 5;
      ComplexTensor band = DualTree.from(2, wave, 2, Workers.SERIAL).subbands(2).get(subband);
      for (int axis = 0; axis < 2; axis++) {
        int at = band.shape().offset(30, 30);
        int next = at + band.shape().stride(axis);
        double turn =
            Math.atan2(band.values()[2 * next + 1], band.values()[2 * next])
                - Math.atan2(band.values()[2 * at + 1], band.values()[2 * at]);
        assertEquals(
            0,
            Math.IEEEremainder(turn - DualTree.expectedRate(2, subband, axis), 2 * Math.PI),
            0.25);
      }
    }
  }

  @Test
  void originPlacesCoefficientsDespitePadding() {
    RealTensor spike = RealTensor.zeros(Shape.of(202));
    spike.values()[97] = 1;
    DualTree tree = DualTree.of(spike, 4, Workers.SERIAL);
    float[] magnitudes = tree.subbands(4).getFirst().magnitude().values();
    double total = 0;
    double moment = 0;
    for (int k = 0; k < magnitudes.length; k++) {
      total += magnitudes[k] * magnitudes[k];
      moment += magnitudes[k] * magnitudes[k] * (tree.origin(4, 0) + 16 * k);
    }
    assertEquals(97, moment / total, 1.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"70", "36 50", "20 26 32"})
  void agreesWithThePythonPackage(String size) throws Exception {
    assumeTrue(
        Files.isExecutable(PYTHON)
            && new ProcessBuilder(PYTHON.toString(), "-c", "import dtcwt").start().waitFor() == 0,
        "python3-dtcwt is not installed");
    RealTensor signal =
        noise(Shape.of(Stream.of(size.split(" ")).mapToInt(Integer::parseInt).toArray()), 1);
    Process python =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(PYTHON.toString(), "-c", REFERENCE), Stream.of(size.split(" ")))
                    .toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (var input = python.outputWriter()) {
      for (float value : signal.values()) {
        input.write(value + "\n");
      }
    }
    double[] expected = python.inputReader().lines().mapToDouble(Double::parseDouble).toArray();
    DualTree tree = DualTree.of(signal, 3, Workers.SERIAL);
    Stream<float[]> arrays =
        Stream.concat(
            Stream.of(1, 2, 3)
                .flatMap(level -> tree.subbands(level).stream())
                .map(ComplexTensor::values),
            Stream.of(tree.lowpass().values()));
    assertArrayEquals(
        expected,
        arrays
            .flatMapToDouble(
                values -> IntStream.range(0, values.length).mapToDouble(i -> values[i]))
            .toArray(),
        1e-5);
  }
}
