package org.isophase.job.label.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.isophase.engine.LabelCodes;
import org.isophase.image.Vectors;

/**
 * The weights of the atlases for one patch, by joint label fusion (Wang and others, 2013). They
 * minimise the expected error of the vote, where two atlases are taken to err together as far as
 * their intensities do. One thread reuses it.
 */
final class JointWeights {
  /** The paper's ridge on the matrix of joint errors. */
  private static final double RIDGE = 0.1;

  /** A patch moves only if its correlation gains this much, so that noise alone leaves it. */
  private static final double LEAST_GAIN = 0.02;

  private final PaddedGrid padded;
  private final List<RegisteredAtlas> candidates;
  private final ScanPatch patch;
  private final float[][] errors;

  /** For each atlas, its weight and the offset at which its patch matched. */
  record PatchWeights(float[] weights, int[] moves) {}

  JointWeights(PaddedGrid padded, float[] scan, List<RegisteredAtlas> candidates) {
    this.padded = padded;
    this.candidates = candidates;
    patch = new ScanPatch(padded, scan);
    errors = new float[candidates.size()][padded.patch().length];
  }

  /** Whether the atlases have one label in all of the patch round an offset, or none. */
  boolean isUnanimous(int centre) {
    char common = LabelCodes.NONE;
    for (RegisteredAtlas registered : candidates) {
      char[] codes = registered.warped().codes();
      for (int offset : padded.patch()) {
        char code = codes[centre + offset];
        if (code != common && code != LabelCodes.NONE) {
          if (common != LabelCodes.NONE) {
            return false;
          }
          common = code;
        }
      }
    }
    return true;
  }

  /** The weights of the patch round an offset. An atlas that does not cover it has no weight. */
  PatchWeights at(int centre) {
    patch.moveTo(centre);
    var weighted = new PatchWeights(new float[candidates.size()], new int[candidates.size()]);
    int[] present =
        IntStream.range(0, candidates.size())
            .filter(i -> candidates.get(i).warped().codes()[centre] != LabelCodes.NONE)
            .toArray();
    for (int i : present) {
      weighted.moves[i] = match(candidates.get(i), centre, errors[i]);
    }
    double[] weights = weights(Arrays.stream(present).mapToObj(i -> errors[i]).toList());
    for (int i = 0; i < present.length; i++) {
      weighted.weights[present[i]] = (float) weights[i];
    }
    return weighted;
  }

  /** The weights, of sum 1, for some atlases' errors at each voxel of a patch. */
  static double[] weights(List<float[]> errors) {
    int n = errors.size();
    if (n == 0) {
      return new double[0];
    }
    var joint = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double mean = meanProduct(errors.get(i), errors.get(j));
        joint.set(i, j, mean * mean + (i == j ? RIDGE : 0));
        joint.set(j, i, joint.get(i, j));
      }
    }
    var ones = new DMatrixRMaj(n, 1);
    ones.fill(1);
    var weights = new DMatrixRMaj(n, 1);
    CommonOps_DDRM.solve(joint, ones, weights);
    return Vectors.times(weights.getData(), 1 / CommonOps_DDRM.elementSum(weights));
  }

  private static double meanProduct(float[] first, float[] second) {
    float sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return (double) sum / first.length;
  }

  /** Finds the atlas's best patch nearby, writes its errors, and returns its offset. */
  private int match(RegisteredAtlas registered, int centre, float[] result) {
    float[] values = registered.warped().values();
    double unmoved = patch.correlation(values, centre);
    if (!registered.similarity().sameContrast()) {
      // Between contrasts, the best correlation nearby is too often that of another edge.
      patch.errors(values, centre, unmoved < 0 ? -1 : 1, result);
      return 0;
    }
    int best = 0;
    double most = unmoved + LEAST_GAIN;
    for (int move : padded.moves()) {
      double correlation = patch.correlation(values, centre + move);
      if (correlation > most) {
        most = correlation;
        best = move;
      }
    }
    patch.errors(values, centre + best, 1, result);
    return best;
  }
}
