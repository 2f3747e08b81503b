package org.isophase.method.auto.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.metric.SelfSimilarity;
import org.isophase.registration.search.ShiftScores;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.tensor.Workers;

/**
 * The last resort for unlike modalities in which no pose is significant, such as MR and ultrasound:
 * a shift near the start, by self-similarity. Freer models would fit what one scan alone shows.
 */
final class NearStart {
  /** The scans are compared on a level of this width, in pictures and in volumes. */
  private static final int[] WIDTHS = {160, 56};

  /** Patches this wide, as a Gaussian in voxels, average the speckle of an ultrasound. */
  private static final double PATCH = 1.5;

  /** Shifts reach this share of the width. */
  private static final double REACH = 0.2;

  /** A peak must reach so many times the spread of the scores. */
  private static final double SIGNIFICANT = 1.6;

  /** A value that fills this share of a scan from its corner on lies outside the probe's view. */
  private static final double BLANK = 0.1;

  /** So many voxels of the level inside that view still show its rim. */
  private static final double RIM = 1.2;

  private NearStart() {}

  /** The pair's initial transform after the best shift, if that stands above chance. */
  static Optional<AffineTransform> pose(RegistrationRequest pair, Workers workers) {
    double spacing = pair.spacingFor(WIDTHS[pair.dimension() - 2]);
    RegistrationRequest seen =
        pair.withScans(
            withinView(pair.fixed(), spacing, workers),
            withinView(pair.moving(), spacing * pair.magnification(), workers));
    List<ImagePair> features = new SelfSimilarity(PATCH).features(seen, spacing, workers);
    Grid grid = features.getFirst().fixed().grid();
    int[] most = grid.shape().lengths();
    Arrays.setAll(most, axis -> (int) (REACH * Math.min(most[axis], WIDTHS[most.length - 2])));
    var search = ShiftSearch.overlapping(grid.shape(), grid.shape(), 1 - REACH);
    ShiftScores scores =
        search.scores(
            search.prepare(features.stream().map(each -> centred(each.fixed())).toList(), workers),
            search.prepare(features.stream().map(each -> centred(each.moving())).toList(), workers),
            Arrays.stream(most).map(reach -> -reach).toArray(),
            most,
            workers);

    // Scores that rise up to the end of the reach follow a wide trend, and no structure.
    return scores.peaks(1).stream()
        .filter(
            peak ->
                IntStream.range(0, most.length)
                    .allMatch(axis -> most[axis] == 0 || Math.abs(peak.shift()[axis]) < most[axis]))
        .filter(peak -> peak.score() > SIGNIFICANT * scores.spread())
        .map(
            peak ->
                AffineTransform.translation(grid.indexToPhysical().applyToVector(peak.shift()))
                    .then(pair.initial()))
        .findFirst();
  }

  /** A scan on a level, without a blank surround such as that of an ultrasound's cone. */
  private static Scan withinView(Scan scan, double spacing, Workers workers) {
    float fill = scan.value(0);
    float[] blank = new float[scan.grid().shape().size()];
    int count = 0;
    for (int i = 0; i < blank.length; i++) {
      blank[i] = scan.value(i) == fill ? 1 : 0;
      count += (int) blank[i];
    }
    if (count < BLANK * blank.length) {
      return scan;
    }
    double[] sigmas =
        Arrays.stream(scan.grid().spacings()).map(own -> RIM * spacing / own).toArray();
    float[] nearness =
        Filters.gaussian(new ScalarImage(scan.grid(), blank), sigmas, workers).values();
    Mask within = Mask.of(scan.grid(), i -> !(nearness[i] > BLANK));
    return Scan.of(scan.pyramid().finest().within(within), workers);
  }

  private static ScalarImage centred(ScalarImage feature) {
    float[] values = feature.values();
    float mean =
        (float)
            IntStream.range(0, values.length)
                .mapToDouble(i -> values[i])
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    for (int i = 0; i < values.length; i++) {
      values[i] -= mean;
    }
    return feature;
  }
}
