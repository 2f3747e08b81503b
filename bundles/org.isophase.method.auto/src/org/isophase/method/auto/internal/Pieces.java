package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.ConnectedComponents;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Separate pieces of tissue may lie differently on two slides, further apart than a deformation
 * reaches. Each gets a pose of its own, and the poses are blended across the blank glass.
 */
final class Pieces {
  /** Pieces are outlined on a level of this width, and placed on one of the second. */
  private static final int OUTLINE_WIDTH = 96;

  private static final int PLACING_WIDTH = 480;

  /** Tissue differs from the glass by this much in standardised values. */
  private static final double CONTRAST = 0.08;

  /** On a slide, at most this share of the border is tissue. */
  private static final double CUT = 0.3;

  /** A smaller piece, as a share of the picture, has too few edges for a pose of its own. */
  private static final double LEAST_AREA = 0.015;

  /** So many pixels of the outline's level round a piece show its edge. */
  private static final int MARGIN = 2;

  private Pieces() {}

  /** A piece, by the distance to it from each pixel of the outline's level, and its pose. */
  private record Piece(float[] distances, AffineTransform pose) {}

  /**
   * The start of a deformation, if some piece of the fixed picture lies elsewhere than the pair's
   * initial transform puts it.
   */
  static Optional<DisplacementField> start(RegistrationRequest posed, Monitor monitor) {
    if (posed.dimension() != 2) {
      return Optional.empty();
    }
    Workers workers = monitor.workers();
    ScalarImage level =
        posed
            .fixed()
            .pyramid()
            .isotropic(
                Math.max(posed.finestSpacing(), posed.fixed().extent() / OUTLINE_WIDTH), workers);
    Grid grid = level.grid();
    List<boolean[]> outlines = outlines(Filters.gaussian(level, 0.7, workers));
    if (outlines.size() < 2) {
      return Optional.empty();
    }
    List<Piece> pieces = new ArrayList<>();
    for (boolean[] outline : outlines) {
      float[] distances = distances(outline, grid.shape());
      Scan piece = cutOut(posed, new ScalarImage(grid, distances), workers);
      var ranking =
          new Ranking(
              posed.withScans(piece, posed.moving()).withModel(Model.AFFINE),
              Model.DEFORMABLE,
              workers);
      pieces.add(new Piece(distances, pose(ranking, monitor)));
    }
    return pieces.stream().allMatch(piece -> piece.pose.equals(posed.initial()))
        ? Optional.empty()
        : Optional.of(blended(pieces, grid, posed.initial()));
  }

  /** A piece that matches where it lies is within the deformation's reach. */
  private static AffineTransform pose(Ranking ranking, Monitor monitor) {
    AffineTransform common = ranking.pair().initial();
    if (ranking.scorer().of(common).isSignificant()) {
      return common;
    }
    Searches.run(Searches.QUICK, ranking, false, monitor);
    Candidate chosen = ranking.choice();
    return chosen.isSignificant() ? chosen.pose() : common;
  }

  private static List<boolean[]> outlines(ScalarImage level) {
    Shape shape = level.grid().shape();
    float[] values = level.values();
    int[] border = border(level);
    double glass = Statistics.median(Arrays.stream(border).mapToDouble(i -> values[i]));
    boolean[] tissue = new boolean[values.length];
    for (int i = 0; i < values.length; i++) {
      tissue[i] = Math.abs(values[i] - glass) > CONTRAST;
    }
    if (Arrays.stream(border).filter(i -> tissue[i]).count() > CUT * border.length) {
      return List.of();
    }
    boolean[] filled = ConnectedComponents.filled(shape, tissue);
    var parts = ConnectedComponents.of(shape, i -> filled[i]);
    return IntStream.rangeClosed(1, parts.count())
        .filter(label -> parts.size(label) > LEAST_AREA * values.length)
        .mapToObj(parts::part)
        .toList();
  }

  /** The outermost pixels that have a value: those of the picture, or of its aperture. */
  private static int[] border(ScalarImage level) {
    float[] values = level.values();
    boolean[] seen = new boolean[values.length];
    for (int i = 0; i < seen.length; i++) {
      seen[i] = !Float.isNaN(values[i]);
    }
    return rim(seen, level.grid().shape().length(0));
  }

  private static int[] rim(boolean[] part, int width) {
    int[] rim = new int[part.length];
    int count = 0;
    for (int i = 0; i < part.length; i++) {
      boolean inner =
          i % width > 0 && i % width < width - 1 && i >= width && i + width < part.length;
      if (part[i] && !(inner && part[i - 1] && part[i + 1] && part[i - width] && part[i + width])) {
        rim[count++] = i;
      }
    }
    return Arrays.copyOf(rim, count);
  }

  /** In pixels. The level is small enough to try each pixel of the rim. */
  private static float[] distances(boolean[] piece, Shape shape) {
    int width = shape.length(0);
    int[] rim = rim(piece, width);
    int[] columns = Arrays.stream(rim).map(i -> i % width).toArray();
    int[] rows = Arrays.stream(rim).map(i -> i / width).toArray();
    float[] distances = new float[piece.length];
    for (int i = 0; i < piece.length; i++) {
      int least = piece[i] ? 0 : Integer.MAX_VALUE;
      for (int k = 0, x = i % width, y = i / width; least > 0 && k < rim.length; k++) {
        least =
            Math.min(least, (x - columns[k]) * (x - columns[k]) + (y - rows[k]) * (y - rows[k]));
      }
      distances[i] = (float) Math.sqrt(least);
    }
    return distances;
  }

  /** The fixed picture within the box of a piece, with nothing but the piece in it. */
  private static Scan cutOut(RegistrationRequest pair, ScalarImage distances, Workers workers) {
    ScalarImage level =
        pair.fixed().pyramid().nearest(pair.fixed().extent() / PLACING_WIDTH, workers);
    Grid grid = level.grid();
    float[] away =
        Resampler.onto(grid, Interpolation.LINEAR).resample(distances, Float.NaN, workers).values();
    float[] values = level.values().clone();
    int[] first = grid.shape().lengths();
    int[] last = new int[2];
    for (int i = 0; i < values.length; i++) {
      if (away[i] <= MARGIN) {
        int[] index = grid.shape().index(i);
        Arrays.setAll(first, axis -> Math.min(first[axis], index[axis]));
        Arrays.setAll(last, axis -> Math.max(last[axis], index[axis]));
      } else {
        values[i] = Float.NaN;
      }
    }
    Shape box = Shape.of(last[0] - first[0] + 1, last[1] - first[1] + 1);
    var within = grid.sampled(box, Vectors.filled(2, 1), first[0], first[1]);
    return Scan.of(
        new ScalarImage(within, new RealTensor(grid.shape(), values).crop(first, box).values()),
        workers);
  }

  /** Each piece with its margin follows its own pose, and the glass the nearest ones. */
  private static DisplacementField blended(List<Piece> pieces, Grid grid, AffineTransform linear) {
    float[][] steps = new float[2][grid.shape().size()];
    float[] totals = new float[steps[0].length];
    for (Piece piece : pieces) {
      AffineTransform inIndices =
          grid.indexToPhysical()
              .then(piece.pose)
              .then(linear.inverse())
              .then(grid.physicalToIndex());
      for (int i = 0; i < totals.length; i++) {
        int[] index = grid.shape().index(i);
        double[] there = inIndices.apply(index[0], index[1]);
        float weight = (float) Math.pow(Math.max(1e-4, piece.distances[i] - 1), -1.5);
        totals[i] += weight;
        for (int axis = 0; axis < 2; axis++) {
          steps[axis][i] +=
              (float) (weight / totals[i] * (there[axis] - index[axis] - steps[axis][i]));
        }
      }
    }
    return new DisplacementField(grid, steps, linear);
  }
}
