package org.isophase.tensor;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.NonNull;

/**
 * The higher-order singular value decomposition A = S ×₁ U₁ ×₂ … ×ₙ Uₙ of De Lathauwer, De Moor and
 * Vandewalle (2000): unitary factors and an all-orthogonal core.
 *
 * @param <T> the real or the complex kind of tensor
 * @param core the core, of the input's shape
 */
public record Hosvd<T extends @NonNull Tensor<T>>(
    T core, List<T> factors, List<double[]> singularValues) {

  /**
   * Decomposes a tensor. Where only the first column of a factor is needed, {@link DominantVector}
   * is much quicker.
   */
  public static <T extends @NonNull Tensor<T>> Hosvd<T> of(T tensor, Workers workers) {
    List<T> factors = new ArrayList<>();
    List<double[]> singularValues = new ArrayList<>();
    T core = tensor;
    for (int axis = 0; axis < tensor.shape().rank(); axis++) {
      int n = tensor.shape().length(axis);
      var basis =
          LeftSingularVectors.of(
              tensor.unfold(axis).values(), n, tensor instanceof ComplexTensor, workers);
      T factor = tensor.with(Shape.of(n, n), basis.columns());
      factors.add(factor);
      singularValues.add(basis.singularValues());
      core = core.modeProduct(axis, factor.adjoint(), workers);
    }
    return new Hosvd<>(core, factors, singularValues);
  }

  /** The square matrix whose columns are an axis's singular vectors, the strongest first. */
  public T factor(int axis) {
    return factors.get(axis);
  }

  /** The singular values of an axis's unfolding, in falling order. */
  public double[] singularValues(int axis) {
    return singularValues.get(axis).clone();
  }

  /** Multiplies the core by the factors, which gives the input back. */
  public T reconstruct(Workers workers) {
    T product = core;
    for (int axis = 0; axis < factors.size(); axis++) {
      product = product.modeProduct(axis, factors.get(axis), workers);
    }
    return product;
  }
}
