package org.isophase.wavelet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.tensor.band.BandMatrix;

/**
 * The transform of a real array of one to three axes and any size. Level 1 is the finest. A level
 * has 1, 6 or 28 complex subbands, each about half as long along every axis as those of the level
 * before.
 *
 * <p>In d dimensions, subband s has the octant o = 1 + s / 2^(d−1), whose bit a says that axis a
 * was filtered by the high-pass. Bit a of s % 2^(d−1) says that the filter along axis a is
 * conjugated; that along the last axis never is.
 */
public final class DualTree {
  /**
   * The phase that a coefficient gains over its neighbour along an axis, behind the low-pass; three
   * times that behind the high-pass.
   */
  private static final double RATE = -Math.PI / 2.1;

  /** The shape that went into each level. */
  private final List<Shape> inputs = new ArrayList<>();

  private final List<List<ComplexTensor>> subbands = new ArrayList<>();
  private final RealTensor lowpass;

  private DualTree(RealTensor signal, int levels, int firstKept, Workers workers) {
    int rank = signal.shape().rank();
    if (rank > 3 || levels < 1) {
      throw new IllegalArgumentException("Cannot take " + levels + " levels of " + signal.shape());
    }
    RealTensor rest = signal;
    for (int level = 1; level <= levels; level++) {
      inputs.add(rest.shape());
      // Axes of one length share their filters, which take a while to make.
      Map<Integer, List<BandMatrix>> filters = new HashMap<>();
      for (int length : rest.shape().lengths()) {
        if (!filters.containsKey(length)) {
          var bank = new FilterBank(level, length);
          BandMatrix low = bank.analysis(false);
          filters.put(length, level < firstKept ? List.of(low) : List.of(low, bank.analysis(true)));
        }
      }
      List<List<BandMatrix>> byAxis =
          Arrays.stream(rest.shape().lengths())
              .mapToObj(length -> Objects.requireNonNull(filters.get(length)))
              .toList();
      if (level < firstKept) {
        rest = BandMatrix.applyAll(byAxis.stream().map(List::getFirst).toList(), rest, workers);
        subbands.add(List.of());
        continue;
      }
      List<RealTensor> octants = List.of(rest);
      for (int axis = rank - 1; axis >= 0; axis--) {
        List<RealTensor> halves = new ArrayList<>();
        for (RealTensor octant : octants) {
          halves.addAll(BandMatrix.applyEach(byAxis.get(axis), octant, axis, workers));
        }
        octants = halves;
      }
      rest = octants.getFirst();
      subbands.add(
          octants.stream()
              .skip(1)
              .flatMap(octant -> Trees.join(octant, workers).stream())
              .toList());
    }
    lowpass = rest;
  }

  /** Transforms a signal, which is mirrored at its ends. */
  public static DualTree of(RealTensor signal, int levels, Workers workers) {
    return new DualTree(signal, levels, 1, workers);
  }

  /**
   * Transforms a signal but skips the subbands below a level. Without those of level 1, the result
   * is no larger than the signal.
   */
  public static DualTree from(int firstLevel, RealTensor signal, int levels, Workers workers) {
    return new DualTree(signal, levels, firstLevel, workers);
  }

  /** The number of levels. */
  public int levels() {
    return subbands.size();
  }

  /** The subbands of a level, not copies; none if they were skipped. */
  public List<ComplexTensor> subbands(int level) {
    return subbands.get(level - 1);
  }

  /** What is left after the last level, with the trees interleaved; not a copy. */
  public RealTensor lowpass() {
    return lowpass;
  }

  /**
   * The index in the signal at which a level's first coefficient lies along an axis. The others
   * follow 2^level apart.
   */
  public double origin(int level, int axis) {
    double origin = ((1 << level) - 1) / 2.0;
    for (int below = 2; below <= level; below++) {
      origin -= new FilterBank(below, inputs.get(below - 1).length(axis)).lead() << below - 2;
    }
    return origin;
  }

  /**
   * The phase, in radians, that a subband's coefficients are expected to gain from one to the next
   * along an axis, from level 2 on.
   */
  public static double expectedRate(int dimension, int subband, int axis) {
    int octant = 1 + (subband >> dimension - 1);
    boolean conjugated = axis < dimension - 1 && (subband >> axis & 1) == 1;
    return RATE * ((octant >> axis & 1) == 1 ? 3 : 1) * (conjugated ? -1 : 1);
  }

  /** The signal that the coefficients now stand for. Skipped subbands count as zero. */
  public RealTensor inverse(Workers workers) {
    RealTensor rest = lowpass;
    int rank = rest.shape().rank();
    int each = 1 << rank - 1;
    for (int level = levels(); level >= 1; level--) {
      List<ComplexTensor> own = subbands(level);
      List<RealTensor> octants = new ArrayList<>(List.of(rest));
      for (int first = 0; first < own.size(); first += each) {
        octants.add(Trees.split(own.subList(first, first + each), workers));
      }
      for (int axis = 0; axis < rank; axis++) {
        octants =
            merged(
                octants, new FilterBank(level, inputs.get(level - 1).length(axis)), axis, workers);
      }
      rest = octants.getFirst();
    }
    return rest;
  }

  private static List<RealTensor> merged(
      List<RealTensor> octants, FilterBank bank, int axis, Workers workers) {
    List<RealTensor> merged = new ArrayList<>();
    for (int low = 0; low < octants.size(); low += 2) {
      RealTensor sum = bank.synthesis(false).apply(octants.get(low), axis, workers);
      float[] high =
          octants.size() > 1
              ? bank.synthesis(true).apply(octants.get(low + 1), axis, workers).values()
              : new float[0];
      for (int i = 0; i < high.length; i++) {
        sum.values()[i] += high[i];
      }
      merged.add(sum);
    }
    return merged;
  }
}
