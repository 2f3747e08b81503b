package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class HosvdTest {
  @Property(tries = 40, seed = "1")
  void decomposesRealAndComplexTensors(
      @ForAll @Size(min = 1, max = 4) List<@IntRange(min = 1, max = 7) Integer> lengths,
      @ForAll long seed) {
    Shape shape = TensorTest.shape(lengths);
    verify(new RealTensor(shape, TensorTest.noise(shape.size(), seed)));
    verify(new ComplexTensor(shape, TensorTest.noise(2 * shape.size(), seed)));
  }

  @Test
  void knownSingularValuesComeBack() {
    var matrix = new RealTensor(Shape.of(2, 2), new float[] {3, 4, 0, 5});
    assertArrayEquals(
        new double[] {Math.sqrt(45), Math.sqrt(5)},
        Hosvd.of(matrix, Workers.SERIAL).singularValues(0),
        1e-6);
  }

  @Test
  void planeWaveHasRankOneAndLinearPhase() {
    ComplexTensor wave = planeWave(0);
    verify(wave);
    DominantVector dominant = DominantVector.of(wave, 1, Workers.SERIAL);
    assertEquals(1, dominant.share(), 1e-5);
    ComplexTensor u = dominant.vector();
    double step = Math.atan2(u.imaginary(1), u.real(1)) - Math.atan2(u.imaginary(0), u.real(0));
    assertEquals(-0.5, Math.IEEEremainder(step, 2 * Math.PI), 1e-5);
  }

  @Test
  void dominantVectorIsTheFirstColumnOfTheFactor() {
    ComplexTensor noisy = planeWave(0.7);
    Hosvd<ComplexTensor> hosvd = Hosvd.of(noisy, Workers.SERIAL);
    for (int axis = 0; axis < 3; axis++) {
      DominantVector dominant = DominantVector.of(noisy, axis, Workers.SERIAL);
      var coordinates =
          dominant.vector().modeProduct(0, hosvd.factor(axis).adjoint(), Workers.SERIAL);
      assertEquals(1, coordinates.magnitude().get(0), 1e-5);
      assertEquals(
          Math.pow(hosvd.singularValues(axis)[0] / noisy.norm(), 2), dominant.share(), 1e-4);
    }
  }

  private static ComplexTensor planeWave(double noise) {
    Shape shape = Shape.of(8, 9, 7);
    float[] parts = TensorTest.noise(2 * shape.size(), 5);
    for (int i = 0; i < shape.size(); i++) {
      int[] k = shape.index(i);
      double phase = 0.3 * k[0] - 0.5 * k[1] + 0.1 * k[2];
      parts[2 * i] = (float) (Math.cos(phase) + noise * parts[2 * i]);
      parts[2 * i + 1] = (float) (Math.sin(phase) + noise * parts[2 * i + 1]);
    }
    return new ComplexTensor(shape, parts);
  }

  /**
   * Checks the definition: it reconstructs, the factors are unitary, and the core is all-orthogonal
   * and ordered.
   */
  private static <T extends Tensor<T>> void verify(T tensor) {
    Hosvd<T> hosvd = Hosvd.of(tensor, Workers.SERIAL);
    assertArrayEquals(tensor.values(), hosvd.reconstruct(Workers.SERIAL).values(), 1e-4f);
    for (int axis = 0; axis < tensor.shape().rank(); axis++) {
      double[] sigma = hosvd.singularValues(axis);
      rowsAreOrthogonal(hosvd.factor(axis), Arrays.stream(sigma).map(_ -> 1).toArray());
      rowsAreOrthogonal(hosvd.core().unfold(axis), sigma);
      for (int i = 1; i < sigma.length; i++) {
        assertTrue(sigma[i] <= sigma[i - 1]);
      }
    }
  }

  private static <T extends Tensor<T>> void rowsAreOrthogonal(T matrix, double[] norms) {
    float[] gram = matrix.adjoint().modeProduct(0, matrix, Workers.SERIAL).values();
    int n = norms.length;
    int width = gram.length / (n * n);
    for (int i = 0; i < gram.length; i++) {
      boolean diagonal = i % (width * (n + 1)) == 0;
      assertEquals(
          diagonal ? Math.pow(norms[i / width % n], 2) : 0, gram[i], 1e-4 * norms[0] * norms[0]);
    }
  }
}
