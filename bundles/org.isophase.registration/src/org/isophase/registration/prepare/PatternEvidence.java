package org.isophase.registration.prepare;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Pyramid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** Decides whether frames prove an {@link InstrumentPattern}. They share a grid, and are small. */
record PatternEvidence(Workers workers) {
  /** The best of all shifts of unrelated pictures stays below so many deviations of chance. */
  private static final double SIGNIFICANT = 4;

  /** Removing a changing pattern multiplies the ratio of shared to unshared power by this much. */
  private static final double CLEARER = 1.7;

  /** A pattern that leaves more than this of a band's strength does no harm. */
  private static final double NOTABLE = 0.93;

  /** Frames with a fixed pattern correlate at least this well as they lie. */
  private static final double STILL = 0.25;

  /** A pattern that outweighs the specimen, as that outweighs the noise, makes it this much. */
  private static final double DOMINANT = 1 / 3.0;

  /** The hidden motion removes this share of the mismatch; a change of light or shape does less. */
  private static final double GAIN = 0.6;

  /** Less will do for a motion that is significant, or that other frames have shown. */
  private static final double CLEAR_GAIN = 0.25;

  /** A smoothing with this gain has left nothing of the pattern. */
  private static final double FADED = 0.92;

  /** The smoothings that are tried, in pixels, on pictures at least 16 times as wide. */
  private static final double[] SIGMAS = {2, 3, 4, 6, 8};

  /** A pattern that hides less motion, in pixels, does less harm than its removal would. */
  private static final double LEAST_MOTION = 0.5;

  /** Within so many pixels of its place, a specimen's own detail is the same in both pictures. */
  static final double SLIGHT_MOTION = 4;

  private static final double[] TURNS = {4, -4, 8, -8};

  /**
   * Whether a pattern that may differ in every frame spoils the match of some of them.
   *
   * @param raw the frames' bands
   * @param rest the same without the pattern
   */
  boolean showsChanging(List<ScalarImage> raw, List<ScalarImage> rest) {
    List<Integer> affected =
        IntStream.range(0, raw.size())
            .filter(k -> BandPass.strength(rest.get(k)) < NOTABLE * BandPass.strength(raw.get(k)))
            .boxed()
            .toList();
    // A few frames stand for all that it changes, each against its neighbour.
    int tried = Math.min(affected.size(), raw.size() == 2 ? 1 : 8);
    int shown = 0;
    for (int i = 0; i < tried; i++) {
      int k = affected.get(i * affected.size() / tried);
      int j = k == 0 ? 1 : k - 1;
      BandCorrelation.Match match = match(rest.get(j), rest.get(k), raw.size() == 2);
      AffineTransform pose = match.fixedToMoving();
      double before = new TiledCorrelation(raw.get(j), raw.get(k), pose, workers).whole();
      double after = new TiledCorrelation(rest.get(j), rest.get(k), pose, workers).whole();
      if (match.significance() > SIGNIFICANT
          && after * (1 - before) > CLEARER * before * (1 - after)) {
        shown++;
      }
    }
    // A wave's phase fits the motion by chance in some pairs; a lattice's does in all.
    return 3 * shown > tried;
  }

  /**
   * The shifts that show once the mean frame is taken away, if they are a specimen's. Any two
   * frames can be explained by some pattern and some motion, and so can a change of contrast.
   * Therefore each shift is found against the middle frame, and then tried between two others.
   */
  Optional<List<AffineTransform>> posesUnderMean(List<ScalarImage> raw) {
    if (Statistics.median(
            IntStream.range(0, 3)
                .mapToDouble(
                    k ->
                        unmoved(List.of(raw.get(k), raw.get((k + raw.size() / 2) % raw.size())))
                            .whole()))
        < STILL / 2) {
      return Optional.empty();
    }
    List<ScalarImage> rest = raw.stream().map(FixedPattern.meanOf(raw)::removedFrom).toList();
    List<AffineTransform> poses = BandCorrelation.shifts(rest, raw.size() / 2, false, workers);
    List<Integer> moved =
        IntStream.range(0, raw.size())
            .filter(k -> length(poses.get(k), raw.get(k)) > 1)
            .boxed()
            .toList();
    int tried = 0;
    int shown = 0;
    for (int i = 0; i < moved.size(); i += 1 + moved.size() / 8) {
      int j = moved.get(i);
      int k = moved.get((i + moved.size() / 2) % moved.size());
      AffineTransform pose = poses.get(j).inverse().then(poses.get(k));
      if (length(pose, raw.get(k)) > 1) {
        tried++;
        List<ScalarImage> whole = List.of(raw.get(j), raw.get(k));
        List<ScalarImage> left = List.of(rest.get(j), rest.get(k));
        shown += beatsVisible(whole, left, pose, raw.size()) ? 1 : 0;
      }
    }
    if (shown < 2 || 2 * shown < tried) {
      return Optional.empty();
    }
    // The mean holds a smear of the specimen, which pushes the poses apart until it is taken out.
    List<AffineTransform> refined = poses;
    for (int round = 0; round < 3; round++) {
      FixedPattern pattern = FixedPattern.fitted(raw, refined, workers);
      refined = poses(raw.stream().map(pattern::removedFrom).toList());
    }
    return Optional.of(refined);
  }

  /** The shift of each band from the middle one, and of pictures the turn too. */
  private List<AffineTransform> poses(List<ScalarImage> bands) {
    int middle = bands.size() / 2;
    List<AffineTransform> shifts = BandCorrelation.shifts(bands, middle, false, workers);
    if (shifts.getFirst().dimension() != 2) {
      return shifts;
    }
    var fine = new LucasKanade(bands.get(middle), true);
    return workers.map(bands.size(), k -> fine.fit(bands.get(k), shifts.get(k)).fixedToMoving());
  }

  /** Whether a pair shows a clear motion beside the detail that it shares. */
  boolean showsSharedDetail(List<ScalarImage> pair, List<ScalarImage> raw) {
    if (unmoved(raw).whole() < DOMINANT) {
      return false;
    }
    List<ScalarImage> reduced =
        workers.map(2, k -> new Pyramid(pair.get(k)).ofAbout(BandPass.MOST_VOXELS, workers));
    List<ScalarImage> rest = bands(SharedDetail.removedFrom(reduced, workers));
    BandCorrelation.Match match = match(rest.getFirst(), rest.getLast(), true);
    AffineTransform pose = match.fixedToMoving();
    // The more of the pictures the pattern is, the less of the specimen can be left to match.
    double share = unmoved(raw).whole() - under(raw, pose).whole();
    double least = match.significance() > SIGNIFICANT ? Math.max(0.2, GAIN * (1 - share)) : GAIN;
    return length(pose, raw.getFirst()) > SLIGHT_MOTION && share > 0 && gain(rest, pose) > least;
  }

  /** A Gaussian under which a motion shows, both in pixels. */
  record Smoothing(double sigma, double motion) {}

  /** The smoothing under which a specimen's motion shows beneath a fine pattern. */
  Optional<Smoothing> smoothing(List<ScalarImage> frames) {
    int tried = Math.min(3, frames.size() - 1);
    List<Smoothing> sigmas =
        IntStream.range(0, tried)
            .mapToObj(
                i ->
                    smoothing(
                        frames.getFirst(),
                        frames.get(frames.size() - 1 - i * (frames.size() - 1) / 2 / tried)))
            .flatMap(Optional::stream)
            .sorted(Comparator.comparingDouble(Smoothing::sigma))
            .toList();
    return 2 * sigmas.size() > tried
        ? Optional.of(sigmas.get(sigmas.size() / 2))
        : Optional.empty();
  }

  private Optional<Smoothing> smoothing(ScalarImage a, ScalarImage b) {
    List<ScalarImage> raw =
        List.of(BandPass.between(a, 0, 2, workers), BandPass.between(b, 0, 2, workers));
    Optional<Smoothing> best = Optional.empty();
    if (unmoved(raw).whole() < STILL) {
      return best;
    }
    double least = GAIN;
    int side = Math.min(a.grid().shape().length(0), a.grid().shape().length(1));
    AffineTransform pose = AffineTransform.identity(2);
    for (int i = 0; i < SIGMAS.length && 16 * SIGMAS[i] <= side && least < FADED; i++) {
      double sigma = SIGMAS[i];
      List<ScalarImage> rest = List.of(smoothed(a, sigma), smoothed(b, sigma));
      if (i == 0) {
        BandCorrelation.Match wide = match(rest.getFirst(), rest.getLast(), false);
        pose = wide.significance() > SIGNIFICANT ? wide.fixedToMoving() : pose;
      }
      pose = new LucasKanade(rest.getFirst(), true).fit(rest.getLast(), pose).fixedToMoving();
      double length = length(pose, rest.getFirst());
      double gain = gain(rest, pose);
      if (length > LEAST_MOTION && gain > least) {
        // A specimen alone would match as it lies no better than it matches itself so displaced.
        double own = under(List.of(raw.getFirst(), raw.getFirst()), pose).whole();
        if (unmoved(raw).whole() < Math.max(0, own) + STILL) {
          break;
        }
        best = Optional.of(new Smoothing(sigma, length));
        // A wide motion stands clear of what is left of the pattern, and detail places it better.
        least = length > 3 * sigma ? 1 : gain;
      } else if (i > 0 && gain < GAIN / 4 || length < LEAST_MOTION / 10) {
        break;
      }
    }
    return best;
  }

  /** Two octaves of detail from a width on, without the rim that the filter has bent. */
  private ScalarImage smoothed(ScalarImage picture, double sigma) {
    ScalarImage band = BandPass.between(picture, sigma, 4 * sigma, workers);
    int rim = 2 * (int) sigma;
    Shape whole = band.grid().shape();
    Shape part = Shape.of(whole.length(0) - 2 * rim, whole.length(1) - 2 * rim);
    return new ScalarImage(
        Grid.of(part.lengths()), band.tensor().crop(new int[] {rim, rim}, part).values());
  }

  /**
   * Whether a strong pattern and a hidden motion leave clearly less unexplained than the visible
   * motion does. The mean of a few frames takes up their noise too, which earns it nothing.
   */
  private boolean beatsVisible(
      List<ScalarImage> raw, List<ScalarImage> rest, AffineTransform pose, int frames) {
    if (unmoved(raw).whole() < under(raw, pose).whole() / 2 || gain(rest, pose) < CLEAR_GAIN) {
      return false;
    }
    AffineTransform visible = BandCorrelation.shifts(raw, 0, false, workers).getLast();
    return under(rest, pose).residual()
        < (1 - CLEAR_GAIN) * (1 - 1.0 / frames) * under(raw, visible).residual();
  }

  private double gain(List<ScalarImage> pair, AffineTransform pose) {
    return under(pair, pose).gainOver(unmoved(pair));
  }

  private TiledCorrelation under(List<ScalarImage> pair, AffineTransform pose) {
    return new TiledCorrelation(pair.getFirst(), pair.getLast(), pose, workers);
  }

  private TiledCorrelation unmoved(List<ScalarImage> pair) {
    return TiledCorrelation.unmoved(pair.getFirst(), pair.getLast(), workers);
  }

  /** The pose of two pictures: sought at half their size, also at slight turns, and refined. */
  private BandCorrelation.Match match(ScalarImage fixed, ScalarImage moving, boolean turning) {
    double spacing = 2 * fixed.grid().meanSpacing();
    var search = new BandCorrelation(new Pyramid(fixed).level(spacing, workers), false, workers);
    ScalarImage half = new Pyramid(moving).level(spacing, workers);
    BandCorrelation.Match best = search.match(half, workers);
    double[] centre = fixed.grid().centre();
    for (double degrees : turning ? TURNS : new double[0]) {
      AffineTransform turn = Rotations.of(Math.toRadians(degrees)).taking(centre, centre);
      BandCorrelation.Match turned = search.match(half, turn, workers);
      best = turned.significance() > best.significance() ? turned : best;
    }
    return new BandCorrelation.Match(
        new LucasKanade(fixed, true).fit(moving, best.fixedToMoving()).fixedToMoving(),
        best.significance(),
        best.rival());
  }

  List<ScalarImage> bands(List<ScalarImage> frames) {
    return workers.map(frames.size(), k -> BandPass.of(frames.get(k), workers));
  }

  /** How far a pose moves an image, in its voxels. */
  private static double length(AffineTransform pose, ScalarImage image) {
    double[] centre = image.grid().centre();
    return Vectors.distance(pose.apply(centre), centre) / image.grid().meanSpacing();
  }
}
