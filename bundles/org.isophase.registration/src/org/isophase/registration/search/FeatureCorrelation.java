package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** A {@link ShiftSearch} of a feature of two scans, for each of some linear maps. */
record FeatureCorrelation(Sweep.Feature feature, ShiftSearch search) {
  /** Both features are dense, so their overlap is reckoned on bins of so many voxels. */
  private static final int BIN = 4;

  /** For edges and for phase, the least share of the greatest overlap that a shift must leave. */
  private static final double[] LEAST_OVERLAP = {0.2, 0.04};

  /** The same of the smaller scan along each axis. */
  private static final double[] LEAST_SHARE = {0.5, 0.1};

  /** Phase leaves out what is wider than so many voxels, since shading favours the outline. */
  private static final double DETAIL = 4;

  /** The corners of a turned scan beyond this multiple of its longest side are cut off. */
  private static final double REACH = 1.1;

  private static final int PEAKS = 3;

  /** A scan's feature on a lattice. */
  private record View(Grid lattice, ShiftSearch.Spectra spectra) {}

  /**
   * The best shifts for each turn of the smaller scan against each view of the larger one.
   *
   * @param smaller at about the resolution of the search, as is the larger
   * @param turns for each, the linear map from a lattice's indices into the smaller scan's space
   * @param views the same for the larger scan
   */
  static List<ScoredPose> peaks(
      Sweep.Feature feature,
      ScalarImage smaller,
      List<AffineTransform> turns,
      ScalarImage larger,
      List<AffineTransform> views,
      Workers workers) {
    Shape own = box(smaller.grid(), turns);
    Shape other = box(larger.grid(), views);
    var correlation =
        new FeatureCorrelation(
            feature,
            ShiftSearch.overlapping(own, other, LEAST_SHARE[feature.ordinal()])
                .withEnergyBinned(BIN));
    List<View> seen =
        workers.map(views.size(), i -> correlation.view(larger, other, views.get(i), workers));
    return workers
        .map(
            turns.size(),
            i -> correlation.peaks(correlation.view(smaller, own, turns.get(i), workers), seen))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The lengths of a lattice that holds a grid under each of some maps. */
  private static Shape box(Grid grid, List<AffineTransform> maps) {
    int[] lengths = new int[grid.dimension()];
    for (AffineTransform map : maps) {
      AffineTransform steps = grid.indexToPhysical().then(map.inverse());
      double longest = 0;
      for (int axis = 0; axis < lengths.length; axis++) {
        longest = Math.max(longest, Vectors.length(steps.column(axis)) * grid.shape().length(axis));
      }
      double[] extents = grid.extents(map.inverse());
      for (int axis = 0; axis < lengths.length; axis++) {
        lengths[axis] =
            Math.max(
                lengths[axis], (int) Math.ceil(Math.min(extents[axis], REACH * longest) - 1e-6));
      }
    }
    return Shape.of(lengths);
  }

  private View view(ScalarImage image, Shape box, AffineTransform map, Workers workers) {
    var lattice = new Grid(box, map.taking(Grid.of(box.lengths()).centre(), image.grid().centre()));
    ScalarImage seen =
        Resampler.onto(lattice, Interpolation.LINEAR).resample(image, Float.NaN, workers);

    List<ScalarImage> channels =
        feature == Sweep.Feature.EDGES
            ? Edges.of(seen, workers).components()
            : List.of(
                ShiftSearch.whitened(Filters.detail(seen, DETAIL, Float.NaN, workers), workers));
    return new View(lattice, search.prepare(channels, workers));
  }

  private List<ScoredPose> peaks(View turned, List<View> views) {
    List<ScoredPose> poses = new ArrayList<>();
    for (View view : views) {
      ShiftScores scores = search.scores(turned.spectra, view.spectra, Workers.SERIAL);
      for (ShiftScores.Peak peak :
          scores.withLeastOverlap(LEAST_OVERLAP[feature.ordinal()]).peaks(PEAKS)) {
        poses.add(
            new ScoredPose(
                turned
                    .lattice
                    .physicalToIndex()
                    .then(AffineTransform.translation(peak.shift()))
                    .then(view.lattice.indexToPhysical()),
                peak.score()));
      }
    }
    return poses;
  }
}
