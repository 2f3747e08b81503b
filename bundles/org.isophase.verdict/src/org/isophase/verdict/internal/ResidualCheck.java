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

  @Override
  public void examine(Claim claim, Findings findings) {
    if (!(claim.result().fixedToMoving() instanceof DisplacementField field)) {
      return;
    }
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
    Mask tissue = Mask.of(grid, i -> Math.max(fixed[i], moved[i]) > DARK);
    int[] sample =
        IntStream.range(0, fixed.length).filter(i -> i % 7 == 0 && tissue.contains(i)).toArray();
    if (sample.length < BINS) {
      return;
    }
    ScalarImage raw = new ScalarImage(grid, unexplained(fixed, moved));
    float[] residual =
        Filters.detail(
                Filters.gaussian(raw, sigmas(grid, FINE), workers), sigmas(grid, WIDE), 0, workers)
            .values();
    double mean = Arrays.stream(sample).mapToDouble(i -> fixed[i]).average().orElseThrow();
    double spread =
        Math.sqrt(
            Arrays.stream(sample)
                .mapToDouble(i -> Math.pow(fixed[i] - mean, 2))
                .average()
                .orElseThrow());
    double typical =
        Statistics.DEVIATIONS_PER_MAD
            * Statistics.median(Arrays.stream(sample).mapToDouble(i -> Math.abs(residual[i])));
    double bar = Math.max(OF_SPREAD * spread, OF_TYPICAL * typical);

    Patch region = Patch.largest(tissue, i -> Math.abs(residual[i]) > bar);
    findings.figure("largest differing region", 100 * region.share(), "%");
    if (region.share() < SIZEABLE[grid.dimension() - 2] || !findings.isClean()) {
      return;
    }
    boolean displaced =
        !claim.hasTwoBodies()
            && typical < ALIKE * spread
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

  /** Each fixed value less the median of those that meet the same moving value. */
  private static float[] unexplained(float[] fixed, float[] moved) {
    List<DoubleStream.Builder> met =
        Stream.generate(DoubleStream::builder).limit(BINS + 1).toList();
    for (int i = 0; i < fixed.length; i += 3) {
      if (!Float.isNaN(fixed[i] + moved[i])) {
        met.get(Math.round(place(moved[i]))).add(fixed[i]);
      }
    }
    double[] medians =
        met.stream().mapToDouble(values -> Statistics.median(values.build())).toArray();
    float[] residual = new float[fixed.length];
    for (int i = 0; i < fixed.length; i++) {
      residual[i] =
          Float.isNaN(moved[i])
              ? Float.NaN
              : fixed[i] - (float) medians[Math.round(place(moved[i]))];
    }
    return residual;
  }

  /** Among the bins; standardised values run from 0 to 2. */
  private static float place(float value) {
    return Math.clamp(value, 0, 2) * BINS / 2;
  }

  private static double[] sigmas(Grid grid, double voxels) {
    return Arrays.stream(grid.spacings()).map(own -> voxels * grid.meanSpacing() / own).toArray();
  }
}
