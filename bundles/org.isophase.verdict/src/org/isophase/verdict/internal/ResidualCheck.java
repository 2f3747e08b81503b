package org.isophase.verdict.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Mask;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Where does the anatomy still differ after a deformation? A structure that was left behind may
 * hold few blocks, so this looks at what the registered scan leaves unexplained of the fixed one.
 *
 * <p>A structure in the wrong place is missing here and surplus there, so it leaves differences of
 * both signs. That is a doubt between scans that are otherwise alike. A difference of one sign is
 * something that only one scan shows, and two bodies differ in many places; both get a note.
 */
public final class ResidualCheck implements Check {
  /** The scans are compared on a level of this width, in pictures and in volumes. */
  private static final int[] WIDTHS = {256, 110};

  /** Differences narrower than this, in voxels, are noise, and wider than the second, shading. */
  private static final double FINE = 1;

  private static final double WIDE = 8;

  /** Standardised values below this are background. */
  private static final float DARK = 0.1f;

  /** A voxel differs by this share of the tissue's spread, and by so many typical differences. */
  private static final double OF_SPREAD = 0.9;

  private static final double OF_TYPICAL = 5;

  /** Scans are otherwise alike if the typical difference is under this share of the spread. */
  private static final double ALIKE = 0.15;

  /** The share of a picture's and of a volume's tissue from which a region is named. */
  private static final double[] SIZEABLE = {0.005, 0.0015};

  /** The share from which a region of the other sign is its counterpart. */
  private static final double COUNTERPART = 0.0005;

  private static final int BINS = 48;

  /** Medians and spreads are taken from at most about so many voxels. */
  private static final int SAMPLE = 40_000;

  private final Mask tissue;
  private final float[] residual;
  private final double bar;
  private final boolean otherwiseAlike;
  private final Patch region;

  /** Measures what a claim's field leaves unexplained. */
  public ResidualCheck(Claim claim, DisplacementField field) {
    RegistrationRequest pair = claim.pair();
    Workers workers = claim.workers();
    double spacing = pair.spacingFor(WIDTHS[pair.dimension() - 2]);
    ScalarImage level = pair.fixed().pyramid().nearest(spacing, workers);
    Grid grid = level.grid();
    float[] fixed = level.values();
    float[] moved =
        new Resampler(grid, field, Interpolation.LINEAR)
            .resample(pair.movingLevel(spacing, workers), Float.NaN, workers)
            .values();
    tissue = tissue(grid, fixed, moved);
    int step = Math.max(7, fixed.length / SAMPLE | 1);
    int[] sample =
        IntStream.range(0, Math.ceilDiv(fixed.length, step))
            .map(i -> i * step)
            .filter(tissue::contains)
            .toArray();
    ScalarImage raw = new ScalarImage(grid, unexplained(fixed, moved, workers));
    float[] left =
        Filters.detail(
                Filters.gaussian(raw, sigmas(grid, FINE), workers), sigmas(grid, WIDE), 0, workers)
            .values();
    double mean = Arrays.stream(sample).mapToDouble(i -> fixed[i]).average().orElse(0);
    double spread =
        Math.sqrt(
            Arrays.stream(sample)
                .mapToDouble(i -> Math.pow(fixed[i] - mean, 2))
                .average()
                .orElse(0));
    double typical =
        sample.length < BINS
            ? Double.POSITIVE_INFINITY
            : Statistics.DEVIATIONS_PER_MAD
                * Statistics.median(Arrays.stream(sample).mapToDouble(i -> Math.abs(left[i])));
    double least = Math.max(OF_SPREAD * spread, OF_TYPICAL * typical);
    residual = left;
    bar = least;
    otherwiseAlike = typical < ALIKE * spread;
    region = Patch.largest(tissue, i -> Math.abs(left[i]) > least);
  }

  @Override
  public void examine(Claim claim, Findings findings) {
    findings.figure("largest differing region", 100 * region.share(), "%");
    if (region.share() < SIZEABLE[tissue.grid().dimension() - 2] || !findings.isClean()) {
      return;
    }
    boolean displaced =
        !claim.hasTwoBodies()
            && otherwiseAlike
            && Patch.largest(tissue, i -> residual[i] > bar).share() > COUNTERPART
            && Patch.largest(tissue, i -> residual[i] < -bar).share() > COUNTERPART;
    String where = region.describe(findings.unit());
    if (displaced) {
      findings.doubt(
          Doubt.of(
                  "A structure was left behind: the scans match elsewhere, but not in "
                      + where
                      + ".",
                  Remedy.of("look there in the report")
                      .or("guide the deformation")
                      .with("guide-points"))
              .at(region.centre()));
    } else {
      findings.note("The anatomy still differs most in " + where + ".");
    }
  }

  private static Mask tissue(Grid grid, float[] fixed, float[] moved) {
    boolean[] tissue = new boolean[fixed.length];
    for (int i = 0; i < tissue.length; i++) {
      tissue[i] = (fixed[i] > DARK || moved[i] > DARK) && !Float.isNaN(fixed[i] + moved[i]);
    }
    return new Mask(grid, tissue);
  }

  /** Each fixed value less the median of those that meet the same moving value. */
  private static float[] unexplained(float[] fixed, float[] moved, Workers workers) {
    List<DoubleStream.Builder> met =
        Stream.generate(DoubleStream::builder).limit(BINS + 1).toList();
    for (int i = 0; i < fixed.length; i += Math.max(3, fixed.length / SAMPLE | 1)) {
      if (!Float.isNaN(fixed[i] + moved[i])) {
        met.get(bin(moved[i])).add(fixed[i]);
      }
    }
    double[] medians =
        met.stream().mapToDouble(values -> Statistics.median(values.build())).toArray();
    float[] residual = new float[fixed.length];
    workers.forRanges(
        fixed.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            residual[i] =
                Float.isNaN(moved[i]) ? Float.NaN : fixed[i] - (float) medians[bin(moved[i])];
          }
        });
    return residual;
  }

  /** Standardised values run from 0 to 2. */
  private static int bin(float value) {
    int bin = (int) (value * (BINS / 2) + 0.5f);
    return bin < 0 ? 0 : bin > BINS ? BINS : bin;
  }

  private static double[] sigmas(Grid grid, double voxels) {
    return Arrays.stream(grid.spacings()).map(own -> voxels * grid.meanSpacing() / own).toArray();
  }
}
