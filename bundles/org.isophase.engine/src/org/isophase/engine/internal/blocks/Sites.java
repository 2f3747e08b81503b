package org.isophase.engine.internal.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;

/** Chooses, on the overviews, where blocks are worth reading. */
final class Sites {
  /** Of so many places in each cell of a lattice, the one with the most structure is taken. */
  private static final int TRIES = 4;

  /** A place with less than this share of the busiest places' structure is background. */
  private static final double FLAT = 0.05;

  /** Where tissue is sparse, the lattice is made finer up to so many times. */
  private static final int REFINEMENTS = 3;

  private record Site(double[] point, double structure) {}

  private Sites() {}

  /** About so many points, spread over the overlap; other ones for each seed. */
  static List<double[]> choose(
      RegistrationRequest pair, Transform fixedToMoving, int count, long seed) {
    Grid grid = pair.fixed().grid();
    var random = new SplittableRandom(seed);
    double cells = count;
    for (int round = 0; ; round++) {
      Shape lattice = lattice(grid, spacing(grid, cells));
      List<Site> sites = new ArrayList<>();
      for (int cell = 0; cell < lattice.size(); cell++) {
        int[] corner = lattice.index(cell);
        Site best = new Site(new double[0], 0);
        for (int attempt = 0; attempt < TRIES; attempt++) {
          double[] index = new double[corner.length];
          Arrays.setAll(
              index,
              a ->
                  (corner[a] + random.nextDouble()) * grid.shape().length(a) / lattice.length(a)
                      - 0.5);
          double[] point = grid.indexToPhysical().apply(index);
          double structure =
              Math.sqrt(
                  structure(pair.fixed().image(), point)
                      * structure(pair.moving().image(), fixedToMoving.apply(point)));
          best = structure > best.structure ? new Site(point, structure) : best;
        }
        sites.add(best);
      }
      double[] structures =
          sites.stream().mapToDouble(Site::structure).filter(s -> s > 0).toArray();
      double least = FLAT * Statistics.quantile(structures, 0.9);
      List<double[]> points =
          sites.stream().filter(site -> site.structure > least).map(Site::point).toList();
      if (3 * points.size() >= 2 * count || round == REFINEMENTS) {
        return points;
      }
      cells *= Math.min(4, count / (points.size() + 1.0));
    }
  }

  /** The edge of cubic cells of which about so many cover a grid, however thin it is. */
  private static double spacing(Grid grid, double cells) {
    double spacing = Math.pow(grid.volume() / cells, 1.0 / grid.dimension());
    while (lattice(grid, spacing).size() > 1.2 * cells) {
      spacing *= 1.05;
    }
    return spacing;
  }

  private static Shape lattice(Grid grid, double spacing) {
    int[] counts = grid.shape().lengths();
    Arrays.setAll(
        counts, a -> (int) Math.max(1, Math.round(counts[a] * grid.spacing(a) / spacing)));
    return Shape.of(counts);
  }

  /** The range of the values round a point; 0 outside the image, and NaN at a masked voxel. */
  private static double structure(ScalarImage image, double[] point) {
    Grid grid = image.grid();
    if (!grid.contains(point)) {
      return 0;
    }
    double[] centre = grid.physicalToIndex().apply(point);
    var values = new DoubleSummaryStatistics();
    for (int axis = 0; axis < centre.length; axis++) {
      for (int step = -2; step <= 2; step++) {
        int[] index = new int[centre.length];
        for (int a = 0; a < index.length; a++) {
          index[a] =
              Math.clamp(
                  Math.round(centre[a]) + (a == axis ? step : 0), 0, grid.shape().length(a) - 1);
        }
        values.accept(image.values()[grid.shape().offset(index)]);
      }
    }
    return values.getMax() - values.getMin();
  }
}
