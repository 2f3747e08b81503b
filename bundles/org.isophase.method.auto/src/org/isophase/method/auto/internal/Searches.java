package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.search.PoseScore;
import org.isophase.registration.search.Poses;
import org.isophase.registration.search.ScoredPose;
import org.isophase.registration.search.Sweep;
import org.isophase.registration.search.Sweep.Feature;
import org.isophase.registration.search.Sweep.Scales;
import org.isophase.registration.search.Sweep.Turns;
import org.isophase.registration.search.WideShapes;

/** Where the automatic method looks for the pose. */
final class Searches {
  /** A volume whose edges correlate less than this may match one part for a like one. */
  private static final double FAIR_FIT = 0.55;

  /** If they stay below this, the dearest search of a volume is worth its cost. */
  private static final double POOR_FIT = 0.4;

  private static final Predicate<RegistrationRequest> ANY = _ -> true;
  private static final Predicate<RegistrationRequest> PICTURES = pair -> pair.dimension() == 2;
  private static final Predicate<RegistrationRequest> VOLUMES = PICTURES.negate();
  private static final Predicate<RegistrationRequest> TURNS =
      pair -> pair.model() != Model.TRANSLATION;
  private static final Predicate<RegistrationRequest> SCALES =
      pair -> pair.model().compareTo(Model.SIMILARITY) >= 0;

  /** An outline may fit in several turns, so these are tried even after a good pose. */
  private static final Predicate<Ranking> UNSETTLED = ranking -> !ranking.isSettled();

  private static final Predicate<Ranking> UNSURE = UNSETTLED.and(ranking -> !ranking.startHolds());
  private static final Predicate<Ranking> WEAK = UNSURE.and(ranking -> isWeak(ranking, FAIR_FIT));

  private static final Predicate<Ranking> POOR = WEAK.and(ranking -> isWeak(ranking, POOR_FIT));
  private static final Predicate<Ranking> LOST =
      ranking -> !ranking.startHolds() && !ranking.best().isSignificant();

  /** The sweep through all turns has tried every shift, but only of pictures that may turn. */
  private static final Predicate<Ranking> NOT_SWEPT =
      ranking -> !PICTURES.and(TURNS).test(ranking.pair());

  /**
   * A deformation explains what a fair fit lacks. Another shift fits too only if the scan repeats.
   */
  private static final Predicate<Ranking> ONLY_BENT =
      ranking -> ranking.bends() && !isWeak(ranking, FAIR_FIT) && !ranking.repeats();

  /** Fields of view that differ by more than this factor may be one field in two units. */
  private static final double OTHER_SIZE = 1.7;

  /** A scan that is wider than the other by this factor could hold it in two places. */
  private static final double ROOM = 1.2;

  /** Only the same part has edges that correlate so well. */
  private static final double SAME_PART = 0.95;

  /** So many starts meet most turns of a volume, and 600 all of them. */
  private static final int TURNED = 200;

  /** The width of a picture whose coarse edges are swept through all turns. */
  private static final int COARSE = 64;

  /** The same if the start holds, and only a turn that the outline hides is sought. */
  private static final int OUTLINE = 36;

  /** So many peaks of a sweep are refined. */
  private static final int PEAKS = 4;

  /** A peak below this share of the best one is not worth refining. */
  private static final double WORTHY = 0.7;

  /** Peaks within this many of a sweep's voxels would be refined to one pose. */
  private static final double SAME_PEAK = 4;

  /** In the order of trying. The last two look for poses that fit as well as the best. */
  static final List<Search> ALL =
      List.of(
          new Search("the given pose", 1, ANY, _ -> true, Searches::given),
          new Search(
              "another unit of length",
              4,
              SCALES.and(Searches::differInSize),
              UNSURE,
              Searches::rescaled),
          new Search(
              "coarse edges at any turn", 6, PICTURES.and(TURNS), UNSETTLED, Searches::anyTurn),
          new Search(
              "edges, upright",
              4,
              ANY,
              WEAK.or(UNSURE.and(NOT_SWEPT).and(ONLY_BENT.negate())).or(Searches::mayBeALikePart),
              sweep(Feature.EDGES, Turns.SLIGHT, Scales.NEAR, 144, 32)),
          new Search(
              "many starts by mutual information",
              4,
              ANY,
              LOST.or(UNSURE.and(ranking -> VOLUMES.test(ranking.pair()))),
              Searches::anyStart),
          new Search(
              "phase correlation",
              3,
              ANY,
              WEAK,
              sweep(Feature.PHASE, Turns.NONE, Scales.NONE, 256, 40)),
          new Search(
              "many starts by local correlation",
              16,
              VOLUMES,
              POOR,
              multiStart(Metrics.localCorrelation(), 3000)),
          new Search(
              "edges at another scale",
              30,
              SCALES,
              LOST,
              sweep(Feature.EDGES, Turns.ALL, Scales.FAR, 40, 24)),
          new Search(
              "fine edges at any turn",
              50,
              PICTURES.and(TURNS).and(Searches::hasFineEdges),
              LOST,
              sweep(Feature.EDGES, Turns.ALL, Scales.NEAR, 2 * COARSE)),
          new Search("a lattice's other periods", 6, ANY, Ranking::repeats, Lattices::poses),
          new Search(
              "the mirror image", 2, VOLUMES.and(TURNS), Mirrors::mayFitBetter, Mirrors::poses));

  /** Those that are cheap enough for each of several pieces. */
  static final List<Search> QUICK = List.of(ALL.get(0), ALL.get(2), ALL.get(3));

  private Searches() {}

  /** Adds to a ranking what some searches find: all that serve its pair, or those that it wants. */
  static void run(List<Search> some, Ranking ranking, boolean all, Monitor monitor) {
    List<Search> searches =
        some.stream().filter(search -> search.serves().test(ranking.pair())).toList();
    double total = searches.stream().mapToDouble(Search::cost).sum();
    double spent = 0;
    for (Search search : searches) {
      Monitor part = monitor.part(spent / total, (spent + search.cost()) / total);
      spent += search.cost();
      if (all || search.wanted().test(ranking)) {
        search.finder().poses(ranking, part).forEach(pose -> ranking.add(search.name(), pose));
      }
    }
  }

  /** Whether the best pose may owe its fit to chance, or in a volume to a like part. */
  private static boolean isWeak(Ranking ranking, double least) {
    PoseScore score = ranking.best().score();
    return !score.isSignificant()
        || ranking.pair().dimension() > 2
            && Math.max(score.fine().correlation(), score.coarse().correlation()) < least;
  }

  /** Whether the larger scan has room for a part that is more like the smaller, as a spine has. */
  private static boolean mayBeALikePart(Ranking ranking) {
    return sizeRatio(ranking.pair()) > ROOM
        && ranking.best().score().edges().correlation() < SAME_PART;
  }

  /** The pose that the headers or the user give. */
  private static List<AffineTransform> given(Ranking sofar, Monitor monitor) {
    return List.of(
        CoarseFit.of(sofar.pair(), Metrics.mutualInformation(), CoarseFit.OUTLINE, monitor));
  }

  private static Search.Finder multiStart(Metric metric, int starts) {
    return (sofar, monitor) -> List.of(CoarseFit.fromStarts(sofar.pair(), metric, starts, monitor));
  }

  /** A turn that hides within a fairly fitting outline is reached from afar, so fewer starts do. */
  private static List<AffineTransform> anyStart(Ranking sofar, Monitor monitor) {
    return multiStart(Metrics.mutualInformation(), ONLY_BENT.test(sofar) ? TURNED : 600)
        .poses(sofar, monitor);
  }

  private static List<AffineTransform> anyTurn(Ranking sofar, Monitor monitor) {
    return (sofar.startHolds()
            ? sweep(Feature.EDGES, Turns.ALL, Scales.NONE, OUTLINE)
            : sweep(Feature.EDGES, Turns.ALL, Scales.NEAR, COARSE))
        .poses(sofar, monitor);
  }

  /** The best peaks of a sweep that are new, refined. The widths are for pictures and volumes. */
  private static Search.Finder sweep(Feature feature, Turns turns, Scales scales, int... widths) {
    return (sofar, monitor) -> {
      RegistrationRequest pair = sofar.pair();
      // The steps between turns and scales follow the width, so a small scan needs few.
      int width =
          scales == Scales.FAR
              ? widths[pair.dimension() - 2]
              : Math.min(widths[pair.dimension() - 2], voxelsAcross(pair));
      var sweep = new Sweep(feature, width, turns, scales);
      List<AffineTransform> tried =
          new ArrayList<>(sofar.candidates().stream().map(Candidate::pose).toList());
      List<AffineTransform> poses = new ArrayList<>();
      double bar = 0;
      for (ScoredPose peak : sweep.search(pair, monitor.part(0, 0.8))) {
        if (poses.size() == PEAKS || peak.score() <= bar) {
          break;
        }
        AffineTransform pose = peak.fixedToMoving();
        boolean leads = bar == 0;
        bar = Math.max(bar, WORTHY * peak.score());
        if (tried.stream().allMatch(other -> Poses.apart(pair, other, pose) > SAME_PEAK / width)
            && (!sofar.startHolds() || rivalsStart(pair, pose, leads, monitor))) {
          tried.add(pose);
          poses.add(
              CoarseFit.of(
                  pair.withInitial(pose),
                  Metrics.detailCorrelation(),
                  3 * width / 4,
                  monitor.part(0.8, 1)));
        }
      }
      return poses;
    };
  }

  /** A body's mirror image always fits nearly as well, so it is a rival only if it leads. */
  private static boolean rivalsStart(
      RegistrationRequest pair, AffineTransform pose, boolean leads, Monitor monitor) {
    return (leads || pose.determinant() * pair.initial().determinant() > 0)
        && WideShapes.of(pair, pose, monitor.workers()).match();
  }

  private static int voxelsAcross(RegistrationRequest pair) {
    return (int) Math.ceil(pair.spacingFor(1) / pair.finestSpacing());
  }

  private static boolean hasFineEdges(RegistrationRequest pair) {
    return voxelsAcross(pair) > ROOM * COARSE;
  }

  private static boolean differInSize(RegistrationRequest pair) {
    return Math.abs(Math.log(sizeRatio(pair))) > Math.log(OTHER_SIZE);
  }

  /** Supposes that the fields of view are alike, or that a voxel size is off by a power of ten. */
  private static List<AffineTransform> rescaled(Ranking sofar, Monitor monitor) {
    RegistrationRequest pair = sofar.pair();
    double ratio = sizeRatio(pair);
    double power = Math.pow(10, Math.rint(Math.log10(ratio)));
    List<AffineTransform> poses = new ArrayList<>();
    for (double scale : power == 1 ? List.of(ratio) : List.of(power, ratio)) {
      RegistrationRequest scaled =
          pair.withInitial(
              Poses.scaling(pair.dimension(), scale)
                  .then(pair.initial())
                  .taking(pair.fixed().grid().centre(), pair.moving().grid().centre()));
      poses.add(CoarseFit.fromStarts(scaled, Metrics.mutualInformation(), TURNED, monitor));
    }
    return poses;
  }

  private static double sizeRatio(RegistrationRequest pair) {
    return pair.moving().extent() / pair.fixed().extent() / Poses.growth(pair.initial());
  }
}
