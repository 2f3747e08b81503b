package org.isophase.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.NonNull;

/** Transforms of one dimension that act one after the other. */
record TransformChain(List<Transform> members) implements Transform {
  /** See {@link Transform#chain}. */
  static Transform of(List<? extends @NonNull Transform> transforms) {
    List<Transform> merged = new ArrayList<>();
    for (Transform next : transforms) {
      if (next.dimension() != transforms.getFirst().dimension()) {
        throw new IllegalArgumentException("The transforms of a chain differ in dimension");
      }
      if (!merged.isEmpty()
          && next instanceof AffineTransform linear
          && merged.getLast() instanceof AffineTransform before) {
        merged.set(merged.size() - 1, before.then(linear));
      } else if (!merged.isEmpty()
          && next instanceof AffineTransform linear
          && merged.getLast() instanceof DisplacementField before) {
        merged.set(merged.size() - 1, before.withLinear(before.linear().then(linear)));
      } else {
        merged.add(next);
      }
    }
    return merged.size() > 1 ? new TransformChain(List.copyOf(merged)) : merged.getFirst();
  }

  @Override
  public int dimension() {
    return members.getFirst().dimension();
  }

  @Override
  public void apply(double[] point, double[] result) {
    double[] before = Arrays.copyOf(point, dimension());
    for (Transform member : members) {
      member.apply(before, result);
      System.arraycopy(result, 0, before, 0, before.length);
    }
  }
}
