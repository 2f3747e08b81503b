package org.isophase.engine;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * A fixed label map against a moving one that is brought onto its grid by the nearest voxel. Beyond
 * the moving map lies the background. Labels are named by their {@linkplain LabelCodes codes}.
 */
public final class LabelOverlap {
  private final LabelCodes codes;
  private final ScalarImage fixed;
  private final ScalarImage moving;
  private final ScalarImage registered;
  private final double[] dice;

  private LabelOverlap(
      LabelCodes codes, ScalarImage fixed, ScalarImage moving, Transform mapping, Workers workers) {
    this.codes = codes;
    this.fixed = fixed;
    this.moving = moving;
    int n =
        Math.max(
            mapping.dimension(), Math.max(fixed.grid().dimension(), moving.grid().dimension()));
    Grid target = fixed.grid().withDimension(n);
    registered =
        new Resampler(target, mapping.withDimension(n), Interpolation.NEAREST)
            .resample(moving.on(moving.grid().withDimension(n)), 0, workers)
            .on(fixed.grid());
    long[] sizes = new long[codes.size()];
    long[] shared = new long[codes.size()];
    for (int i = 0; i < target.shape().size(); i++) {
      int own = (int) fixed.values()[i];
      int other = (int) registered.values()[i];
      sizes[own]++;
      sizes[other]++;
      shared[own] += own == other ? 2 : 0;
    }
    dice =
        IntStream.range(0, sizes.length).mapToDouble(c -> (double) shared[c] / sizes[c]).toArray();
  }

  /** Compares two files under a transform. One that is no label map is refused. */
  public static LabelOverlap of(
      ImageFile fixed, ImageFile moving, Transform fixedToMoving, Workers workers)
      throws InputException {
    Set<BigInteger> used = new HashSet<>();
    LabelCodes.collect(fixed, used, LabelCodes.REMEDY);
    LabelCodes.collect(moving, used, LabelCodes.REMEDY);
    var codes = new LabelCodes(used);
    return new LabelOverlap(codes, codes.image(fixed), codes.image(moving), fixedToMoving, workers);
  }

  /** The same maps under another transform. */
  public LabelOverlap under(Transform fixedToMoving, Workers workers) {
    return new LabelOverlap(codes, fixed, moving, fixedToMoving, workers);
  }

  /** The labels of both maps. */
  public LabelCodes codes() {
    return codes;
  }

  /** The codes of the fixed map. */
  public ScalarImage fixed() {
    return fixed;
  }

  /** The codes of the moving map, on its own grid. */
  public ScalarImage moving() {
    return moving;
  }

  /** The codes of the moving map, on the fixed grid. */
  public ScalarImage registered() {
    return registered;
  }

  /** Dice's coefficient of a label; NaN if neither map has it on the fixed grid. */
  public double dice(int code) {
    return dice[code];
  }

  /** The mean of those coefficients over the labels but the background. */
  public double meanDice() {
    return IntStream.range(1, dice.length)
        .mapToDouble(this::dice)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
