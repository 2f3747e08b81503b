package org.isophase.workbench.internal.project;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.registration.model.ThinPlateSpline;
import org.isophase.results.PairFiles;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;

/**
 * Where a run begins, and what it looks at. It has three dimensions also for pictures, which lie
 * where the third coordinate is 0.
 *
 * @param fit present while the pose follows the landmarks
 */
public record Start(
    AffineTransform fixedToMoving,
    List<Landmark> marks,
    Optional<Fit> fit,
    Map<PairFiles.Role, DrawnMask> masks) {
  /** The images as their headers place them. */
  public static final Start HEADERS =
      new Start(AffineTransform.identity(3), List.of(), Optional.empty(), Map.of());

  /**
   * How landmarks have been fitted.
   *
   * @param guess the pose from before, which supplies what they leave open
   */
  public record Fit(Model model, int dimension, AffineTransform guess, Transform mapping) {}

  /** This start with another pose, which no longer follows the landmarks. */
  public Start at(AffineTransform pose) {
    return new Start(pose, marks, Optional.empty(), masks);
  }

  /** This start with a mask in a role, or with none. An empty one is none. */
  public Start masked(PairFiles.Role role, Optional<DrawnMask> mask) {
    Map<PairFiles.Role, DrawnMask> all = new HashMap<>(masks);
    all.remove(role);
    mask.filter(region -> !region.voxels().isEmpty()).ifPresent(region -> all.put(role, region));
    return new Start(fixedToMoving, marks, fit, Map.copyOf(all));
  }

  /** This start with the moving image carried along a motion of the fixed space. */
  public Start nudged(AffineTransform motion) {
    return at(motion.inverse().then(fixedToMoving));
  }

  /** This start with the middle of the moving image on that of the fixed one. */
  public Start centred(Grid fixed, Grid moving) {
    return at(fixedToMoving.taking(fixed.centre(), moving.centre()));
  }

  /** The headers' pose and no landmarks, with the same masks. */
  public Start reset() {
    return new Start(HEADERS.fixedToMoving, List.of(), Optional.empty(), masks);
  }

  /** This start with other landmarks, and the pose that fits them in the images' dimension. */
  public Start fitting(List<Landmark> others, Model model, int dimension) {
    AffineTransform guess = fit.map(Fit::guess).orElse(fixedToMoving);
    var unfitted = new Start(guess, List.copyOf(others), Optional.empty(), masks);
    PointPairs pairs = unfitted.landmarks(dimension);
    if (pairs.size() == 0) {
      return unfitted;
    }
    AffineTransform linear = guess.withDimension(dimension);
    // Too few pairs for an affine transform still tell the turn and the scale.
    if (model.compareTo(Model.SIMILARITY) > 0 && pairs.size() > 1) {
      linear = pairs.fitSimilarity(linear);
    }
    AffineTransform fitted = (pairs.size() == 1 ? Model.TRANSLATION : model).fit(pairs, linear);
    AffineTransform pose = (fitted.isInvertible() ? fitted : linear).withDimension(3);
    Transform mapping =
        model == Model.DEFORMABLE && pairs.size() > dimension
            ? new Spline(ThinPlateSpline.of(pairs, linear).withDimension(3), pose)
            : pose;
    return new Start(
        pose, unfitted.marks, Optional.of(new Fit(model, dimension, guess, mapping)), masks);
  }

  /** The pose, or the spline of which it is the linear part. */
  public Transform shown() {
    return fit.map(Fit::mapping).orElse(fixedToMoving);
  }

  /** The point of the fixed image at which one of the moving image is shown. */
  public double[] back(double[] inMoving) {
    return shown() instanceof Spline spline
        ? spline.back(inMoving)
        : fixedToMoving.inverse().apply(inMoving);
  }

  /** The pairs that count, with so many coordinates. */
  public PointPairs landmarks(int dimension) {
    Function<Role, List<double[]>> points =
        role ->
            marks.stream()
                .filter(mark -> mark.on() && mark.isPair())
                .map(mark -> Arrays.copyOf(mark.in(role).orElseThrow(), dimension))
                .toList();
    return PointPairs.of(points.apply(Role.FIXED), points.apply(Role.MOVING));
  }

  /** Pairs as landmarks that are named by their numbers. */
  public static List<Landmark> marksOf(PointPairs pairs) {
    return IntStream.range(0, pairs.size())
        .mapToObj(
            i ->
                new Landmark(
                    Integer.toString(i + 1),
                    true,
                    Map.of(
                        Role.FIXED,
                        Arrays.copyOf(pairs.fixed().get(i), 3),
                        Role.MOVING,
                        Arrays.copyOf(pairs.moving().get(i), 3))))
        .toList();
  }
}
