package org.isophase.registration.prepare;

import java.util.Optional;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Mask;
import org.isophase.image.Pyramid;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * Finds the part of a picture that the camera leaves open. Its outline belongs to the camera, and
 * would match another picture's whatever both show.
 *
 * <p>The surround is a flat region that reaches the corners. It is taken for an aperture's if its
 * outline is made of a circle and straight lines, or lies in the same place in the other picture.
 * Any other outline is the specimen's own.
 */
public final class Aperture {
  /** The outline is sought on a level of this width. */
  private static final int WIDTH = 160;

  /** How far the surround may differ from the corners; the first that shows an outline counts. */
  private static final double[] TOLERANCES = {0.006, 0.015, 0.04, 0.1, 0.2};

  /** A smaller share of the picture is no surround. */
  private static final double LEAST_SURROUND = 0.02;

  /** With less left open, the flat region is the background of an object. */
  private static final double LEAST_OPEN = 0.15;

  /**
   * The rim glows and blurs, so 2.5 % of the width is left out besides: two of these, in pixels.
   */
  private static final double HALF_MARGIN = 2;

  /** The share of a blurred edge that is left two standard deviations inside it. */
  private static final float CLEAR = 0.025f;

  /** Outlines that differ in fewer pixels than this share of their length are the same. */
  private static final double SAME_OUTLINE = 0.35;

  /** In a picture of something, steps over four pixels are this much larger than over two. */
  private static final double STRUCTURE = 1.25;

  /** A smaller mean square step is rounding. */
  private static final double BLANK = 1e-6;

  private Aperture() {}

  /**
   * The open part of a picture whose values run from 0 to 1, if it has an aperture. Volumes, and
   * pictures with gaps, have none.
   *
   * @param other the picture that it is compared with
   */
  public static Optional<Mask> of(Pyramid picture, Pyramid other, Workers workers) {
    Grid grid = picture.finest().grid();
    if (grid.dimension() != 2
        || Math.min(grid.shape().length(0), grid.shape().length(1)) < WIDTH / 4) {
      return Optional.empty();
    }
    ScalarImage level = level(picture, workers);
    if (level.hasGaps()) {
      return Optional.empty();
    }
    for (double tolerance : TOLERANCES) {
      Surround surround = Surround.of(level, tolerance);
      if (surround.share() < LEAST_SURROUND) {
        continue;
      }
      int[] rim = surround.rim();
      RimShape outline = RimShape.of(rim, level.grid().shape());
      if (outline.isRound()
          || outline.isDrawn()
          || other.finest().grid().shape().equals(grid.shape())
              && surround.differences(Surround.of(level(other, workers), tolerance))
                  < SAME_OUTLINE * rim.length) {
        ScalarImage nearness =
            Filters.gaussian(
                new ScalarImage(level.grid(), surround.closed(outline)), HALF_MARGIN, workers);
        if (showsSomething(level, nearness.values(), outline.isRound())) {
          return Optional.of(open(nearness, grid, workers));
        }
      }
    }
    return Optional.empty();
  }

  private static ScalarImage level(Pyramid picture, Workers workers) {
    return picture.nearest(Math.sqrt(picture.finest().grid().volume()) / WIDTH, workers);
  }

  /** A silhouette has nothing but its outline. Within a circle, even noise is taken for a view. */
  private static boolean showsSomething(ScalarImage level, float[] nearness, boolean round) {
    float[] values = level.values();
    int count = 0;
    double near = 0;
    double far = 0;
    for (int i = 0; i + 4 < values.length; i++) {
      if (nearness[i] < CLEAR && nearness[i + 4] < CLEAR) {
        count++;
        near += (values[i + 2] - values[i]) * (values[i + 2] - values[i]);
        far += (values[i + 4] - values[i]) * (values[i + 4] - values[i]);
      }
    }
    return count > LEAST_OPEN * values.length
        && near > BLANK * count
        && (round || far > STRUCTURE * near);
  }

  private static Mask open(ScalarImage nearness, Grid grid, Workers workers) {
    float[] near =
        Resampler.onto(grid, Interpolation.LINEAR).resample(nearness, 1, workers).values();
    return Mask.of(grid, i -> near[i] < CLEAR);
  }
}
