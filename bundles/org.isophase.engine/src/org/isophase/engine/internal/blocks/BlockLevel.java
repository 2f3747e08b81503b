package org.isophase.engine.internal.blocks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Plan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.LazyImage;
import org.isophase.image.PointPairs;
import org.isophase.image.Region;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.registration.search.Agreement;
import org.isophase.tensor.Workers;

/**
 * The brightness of both images at one resolution, of which blocks are read and matched.
 *
 * @param spacing the mean size of a voxel
 * @param local registers two blocks that nearly match
 */
record BlockLevel(LazyImage fixed, LazyImage moving, double spacing, Plan local) {
  /** Enough voxels to place a block to a few hundredths of one, and to check that it matches. */
  private static final int PLANE_EDGE = 96;

  private static final int VOLUME_EDGE = 28;

  /**
   * The registered block is this much wider on each side, so that the fixed one can slide in it.
   */
  private static final int MARGIN = 8;

  private static final int LEAST_BLOCKS = 20;

  /** A match counts if this share of its small regions agree with it. Chance gives a tenth. */
  private static final double CONFIRMED = 0.4;

  /** So many blocks, or fewer if they would mostly see the same voxels. */
  int atMost(int count) {
    double voxels = around(fixed.grid().indexToPhysical().offset(), MARGIN).voxels();
    return Math.clamp((long) (fixed.grid().region().voxels() / voxels / 2), LEAST_BLOCKS, count);
  }

  /**
   * Of the blocks round some points, those that match: a point of each, and where it matches in the
   * registered image.
   */
  PointPairs match(
      RegistrationRequest overviews,
      List<double[]> points,
      Transform fixedToMoving,
      Monitor monitor)
      throws IOException {
    LazyImage registered = registered(fixedToMoving, Interpolation.CUBIC);
    var matches = new ConcurrentSkipListMap<Integer, List<double[]>>();
    Workers one = monitor.workers().serial();
    Blocks.forEach(
        points.size(),
        Region.of(fixed.blockLengths()).voxels() * Float.BYTES,
        monitor.workers(),
        i -> {
          monitor.progress((double) i / points.size(), "matching blocks");
          double[] point = points.get(i);
          RegistrationRequest pair =
              pair(
                  overviews,
                  fixedToMoving,
                  registered,
                  around(point, 0),
                  around(point, MARGIN),
                  one);
          register(pair, one)
              .ifPresent(
                  found -> {
                    double[] centre = pair.fixed().grid().centre();
                    matches.put(i, List.of(centre, found.apply(centre)));
                  });
        });
    return PointPairs.of(
        matches.values().stream().map(List::getFirst).toList(),
        matches.values().stream().map(List::getLast).toList());
  }

  /** How well the blocks round some points agree with a transform as it stands. */
  Agreement agreement(
      RegistrationRequest overviews,
      List<double[]> points,
      Transform fixedToMoving,
      Workers workers)
      throws IOException {
    LazyImage registered = registered(fixedToMoving, Interpolation.CUBIC);
    List<Agreement> each = new ArrayList<>();
    for (double[] point : points) {
      RegistrationRequest pair =
          pair(
              overviews,
              fixedToMoving,
              registered,
              around(point, 0),
              around(point, MARGIN),
              workers);
      each.add(Agreement.of(pair.fixed().image(), pair.moving().image(), pair.initial(), workers));
    }
    return Agreement.pooled(each);
  }

  /** A region of the fixed image and one of the registered image, less what the overviews mask. */
  RegistrationRequest pair(
      RegistrationRequest overviews,
      Transform fixedToMoving,
      LazyImage registered,
      Region own,
      Region seen,
      Workers workers)
      throws IOException {
    AffineTransform still = AffineTransform.identity(own.dimension());
    RegistrationRequest pair =
        RegistrationRequest.of(
                scan(fixed, own, overviews.fixed(), still, workers),
                scan(registered, seen, overviews.moving(), fixedToMoving, workers),
                local.model())
            .asPrepared();
    // A field as the first guess tells a method that the pose is settled.
    return local.model() == Model.DEFORMABLE
        ? pair.withInitial(
            DisplacementField.zero(Grid.of(2, 2).withDimension(own.dimension()), still))
        : pair.withInitial(still);
  }

  private static Scan scan(
      LazyImage image, Region region, Scan overview, Transform toOverview, Workers workers)
      throws IOException {
    ScalarImage values = image.read(region, 0, workers).values(0, 0, workers);
    if (overview.mask().isPresent()) {
      float[] coarse =
          new Resampler(values.grid(), toOverview, Interpolation.NEAREST)
              .resample(overview.pyramid().finest(), 0, workers)
              .values();
      for (int i = 0; i < coarse.length; i++) {
        values.values()[i] = Float.isNaN(coarse[i]) ? Float.NaN : values.values()[i];
      }
    }
    return Scan.of(values, workers);
  }

  /** The moving image on the fixed one's grid; NaN where it does not reach. */
  LazyImage registered(Transform fixedToMoving, Interpolation interpolation) {
    return Blocks.resampled(
        moving, fixed.grid(), _ -> fixedToMoving, interpolation, Double.NaN, true);
  }

  /** The transform between two blocks, if their edges match under it. */
  Optional<Transform> register(RegistrationRequest pair, Workers workers) {
    if (Stream.of(pair.fixed(), pair.moving())
        .map(Scan::intensities)
        .anyMatch(values -> values.isEmpty() || values.isConstant())) {
      return Optional.empty();
    }
    try {
      Transform found =
          local.estimate(pair, "a block", Monitor.of(workers)).getLast().result().fixedToMoving();
      Agreement agreement =
          Agreement.of(pair.fixed().image(), pair.moving().image(), found, workers);
      return agreement.leastShare() < CONFIRMED ? Optional.empty() : Optional.of(found);
    } catch (InputException _) {
      // A method may decline a block, as it may a pair.
      return Optional.empty();
    }
  }

  /** A block round a point, moved to lie within the image. */
  private Region around(double[] point, int margin) {
    Region all = fixed.grid().region();
    double[] index = fixed.grid().indexToPhysical().inverse().apply(point);
    int edge =
        all.length(2) > 1
            ? (int) Math.max(VOLUME_EDGE, Math.sqrt(Math.pow(VOLUME_EDGE, 3) / all.length(2)))
            : PLANE_EDGE;
    IntUnaryOperator start =
        a -> Math.clamp(Math.round(index[a]) - edge / 2, 0, Math.max(0, all.length(a) - edge));
    return Region.between(
        all.dimension(),
        a -> Math.max(0, start.applyAsInt(a) - margin),
        a -> Math.min(all.length(a), start.applyAsInt(a) + edge + margin));
  }
}
