package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.tensor.Workers;

/**
 * A sweep over turns, scales and mirrorings, with a {@link ShiftSearch} for each.
 *
 * @param width of the smaller scan during the search, in voxels
 */
public record Sweep(Feature feature, int width, Turns turns, Scales scales) {
  /** What is correlated. */
  public enum Feature {
    /** The {@link Edges}, which unlike contrasts share. Half of the smaller scan must overlap. */
    EDGES,
    /** The whitened detail of one contrast, for a small overlap or the flaws of a lattice. */
    PHASE
  }

  /** Which turns are tried in a picture. A volume keeps the orientation that it was given. */
  public enum Turns {
    /** The given one. */
    NONE,
    /** Those of a specimen that was put back by hand. */
    SLIGHT,
    /** The whole circle, and the mirror image at each turn. */
    ALL
  }

  /** Which scales are tried, if the model has any. */
  public enum Scales {
    /** The given one. */
    NONE,
    /** Those of another camera of the same kind. */
    NEAR,
    /** Those of another objective. */
    FAR
  }

  /** Turns and scales are tried in steps that move the scan's rim by this many voxels. */
  private static final double STEP = 4.2;

  private static final double SLIGHT_TURN = Math.toRadians(8);
  private static final double NEAR_SCALE = 1.2;

  /** From a 4× objective to a 20× one; in a volume the cost grows too fast beyond a half of it. */
  private static final double FAR_SCALE = 5.2;

  /**
   * The larger scan gets at most this many times the voxels of the smaller at the search's width.
   */
  private static final double MOST_VOXELS = 40;

  /** A narrower scan has too few edges for any peak to stand out. */
  private static final int LEAST_WIDTH = 16;

  /** The peaks from the request's initial transform on, the best first. They are not refined. */
  public List<ScoredPose> search(RegistrationRequest pair, Monitor monitor) {
    List<ScoredPose> peaks = new ArrayList<>();
    List<List<Double>> groups = scaleGroups(pair);
    for (int i = 0; i < groups.size(); i++) {
      monitor.progress((double) i / groups.size(), "correlating at every shift");
      peaks.addAll(peaks(pair, groups.get(i), monitor.workers()));
    }
    peaks.sort(ScoredPose.BEST_FIRST);
    return peaks;
  }

  /** The scales of one group share a lattice and the spectra of the turned scan. */
  private List<List<Double>> scaleGroups(RegistrationRequest pair) {
    if (scales == Scales.NONE || pair.model().compareTo(Model.SIMILARITY) < 0) {
      return List.of(List.of(1.0));
    }
    double step = 2 * STEP / width;
    int near = (int) Math.round(Math.log(NEAR_SCALE) / step);
    if (scales == Scales.NEAR) {
      return List.of(IntStream.rangeClosed(-near, near).mapToObj(i -> Math.exp(i * step)).toList());
    }
    int far = (int) Math.round(Math.log(FAR_SCALE / (pair.dimension() - 1)) / step);
    return IntStream.rangeClosed(-far, far)
        .filter(i -> Math.abs(i) > near)
        .mapToObj(i -> List.of(Math.exp(i * step)))
        .toList();
  }

  private List<ScoredPose> peaks(RegistrationRequest given, List<Double> group, Workers workers) {
    double middle = group.get(group.size() / 2);
    int n = given.dimension();
    RegistrationRequest pair = given.withInitial(Poses.scaling(n, middle).then(given.initial()));
    double ratio = pair.moving().extent() / pair.magnification() / pair.fixed().extent();
    boolean reversed = ratio < 1;
    RegistrationRequest ordered = reversed ? pair.reversed() : pair;
    double excess = Math.max(ratio, 1 / ratio) / Math.pow(MOST_VOXELS, 1.0 / n);
    double spacing = ordered.spacingFor(width / Math.max(1, excess));
    if (ordered.fixed().extent() / spacing < LEAST_WIDTH) {
      return List.of();
    }
    Grid grid = ordered.fixed().grid();
    double[] spacings = grid.spacings();
    Arrays.setAll(spacings, axis -> spacing / spacings[axis]);
    AffineTransform lattice = AffineTransform.scaling(spacings).then(grid.indexToPhysical());
    List<AffineTransform> views = new ArrayList<>();
    for (double scale : group) {
      views.add(Poses.scaling(n, scale / middle).then(lattice).then(ordered.initial()));
      if (turns == Turns.ALL && scales != Scales.FAR) {
        views.add(AffineTransform.scaling(-1).withDimension(n).then(views.getLast()));
      }
    }
    return FeatureCorrelation.peaks(
            feature,
            ordered.fixed().pyramid().nearest(spacing, workers),
            turns(pair).stream().map(turn -> turn.then(lattice)).toList(),
            ordered.movingLevel(spacing, workers),
            views,
            workers)
        .stream()
        .map(peak -> reversed ? peak.inverse() : peak)
        .toList();
  }

  private List<AffineTransform> turns(RegistrationRequest pair) {
    if (turns == Turns.NONE || pair.dimension() > 2 || pair.model() == Model.TRANSLATION) {
      return List.of(AffineTransform.identity(pair.dimension()));
    }
    // A multiple of four steps meets the quarter turns exactly.
    int count = 4 * (int) Math.round(Math.PI * width / STEP / 4);
    double step = 2 * Math.PI / count;
    int slight = (int) Math.round(SLIGHT_TURN / step);
    return (turns == Turns.ALL ? IntStream.range(0, count) : IntStream.rangeClosed(-slight, slight))
        .mapToObj(i -> Rotations.of(i * step))
        .toList();
  }
}
