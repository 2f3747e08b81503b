package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.method.auto.internal.EdgeCorrelation.Peak;
import org.isophase.tensor.Workers;

/**
 * A search by {@link EdgeCorrelation} over turns, scales and mirrorings.
 *
 * @param width of the smaller scan during the search, in voxels
 */
record EdgeSearch(int width, Turns turns, Scales scales) implements Search.Finder {
  /** Which turns are tried in a picture. A volume keeps the orientation that it was given. */
  enum Turns {
    /** Those of a specimen that was put back by hand. */
    SLIGHT,
    /** The whole circle, and the mirror image at each turn. */
    ALL
  }

  /** Which scales are tried, if the model has any. */
  enum Scales {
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

  /** So many peaks are refined. */
  private static final int STARTS = 4;

  /** A peak below this share of the best new one is not worth refining. */
  private static final double WORTHY = 0.7;

  /** Peaks within this many of the search's voxels would be refined to one pose. */
  private static final double SAME_PEAK = 4;

  @Override
  public List<AffineTransform> starts(Contest contest, Runs runs, Monitor monitor)
      throws RegistrationException {
    RegistrationRequest pair = contest.pair();
    List<Peak> peaks = new ArrayList<>();
    List<List<Double>> groups = scaleGroups(pair);
    for (int i = 0; i < groups.size(); i++) {
      monitor.progress(0.8 * i / groups.size(), "correlating edges");
      peaks.addAll(peaks(pair, groups.get(i), monitor.workers()));
    }
    peaks.sort(Comparator.comparingDouble(Peak::score).reversed());
    List<AffineTransform> tried = new ArrayList<>(contest.poses());
    List<AffineTransform> starts = new ArrayList<>();
    double bar = 0;
    for (Peak peak : peaks) {
      if (starts.size() == STARTS || peak.score() <= bar) {
        break;
      }
      AffineTransform pose = peak.fixedToMoving();
      if (tried.stream().allMatch(other -> contest.apart(other, pose) > SAME_PEAK / width)) {
        tried.add(pose);
        bar = Math.max(bar, WORTHY * peak.score());
        starts.add(
            Finders.locally(pair.withInitial(pose), 3 * width / 4, runs, monitor.part(0.8, 1)));
      }
    }
    return starts;
  }

  /** The scales of one group share a lattice and the spectra of the turned scan. */
  private List<List<Double>> scaleGroups(RegistrationRequest pair) {
    if (pair.model().compareTo(Model.SIMILARITY) < 0) {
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

  private List<Peak> peaks(RegistrationRequest given, List<Double> group, Workers workers) {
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
      if (turns == Turns.ALL && scales == Scales.NEAR) {
        views.add(AffineTransform.scaling(-1).withDimension(n).then(views.getLast()));
      }
    }
    return EdgeCorrelation.peaks(
            ordered.fixed().pyramid().nearest(spacing, workers),
            turns(pair).stream().map(turn -> turn.then(lattice)).toList(),
            ordered.movingLevel(spacing, workers),
            views,
            workers)
        .stream()
        .map(peak -> reversed ? new Peak(peak.fixedToMoving().inverse(), peak.score()) : peak)
        .toList();
  }

  private List<AffineTransform> turns(RegistrationRequest pair) {
    if (pair.dimension() > 2 || pair.model() == Model.TRANSLATION) {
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
