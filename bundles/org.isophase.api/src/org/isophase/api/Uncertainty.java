package org.isophase.api;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Mask;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * How far a deformation may be wrong at each place of the fixed image, in the image's unit of
 * length. Immutable.
 */
public final class Uncertainty {
  private final ScalarImage map;
  private final float[] inTissue;
  private final double[] worstPlace;
  private final boolean bound;

  private Uncertainty(Uncertainty other, boolean bound) {
    this.map = other.map;
    this.inTissue = other.inTissue;
    this.worstPlace = other.worstPlace;
    this.bound = bound;
  }

  private Uncertainty(ScalarImage map, Mask tissue) {
    this.map = map;
    this.bound = true;
    float[] values = map.values();
    boolean everywhere = tissue.count() == 0;
    int[] counted =
        IntStream.range(0, values.length).filter(i -> everywhere || tissue.contains(i)).toArray();
    inTissue = new float[counted.length];
    int worst = counted[0];
    for (int i = 0; i < counted.length; i++) {
      inTissue[i] = values[counted[i]];
      worst = inTissue[i] > values[worst] ? counted[i] : worst;
    }
    Arrays.sort(inTissue);
    worstPlace = map.grid().point(worst);
  }

  /**
   * Wraps a map of distances that covers the fixed image.
   *
   * @param tissue the voxels of the map that its figures sum up; all of them if it is empty
   */
  public static Uncertainty of(ScalarImage map, Mask tissue) {
    if (!tissue.grid().coincidesWith(map.grid())) {
      throw new IllegalArgumentException(
          "The mask's grid " + tissue.grid() + " is not the map's " + map.grid());
    }
    return new Uncertainty(map, tissue);
  }

  /** The same map, which only shows where errors are likely. */
  public Uncertainty withoutBound() {
    return new Uncertainty(this, false);
  }

  /** Whether the error stays under the map's distance about nine times in ten. */
  public boolean isBound() {
    return bound;
  }

  /** The distances, on a grid that is usually coarser than the fixed image's. */
  public ScalarImage map() {
    return map;
  }

  /** The distances on a grid within the fixed image; NaN beyond the map. */
  public ScalarImage on(Grid grid, Workers workers) {
    return Resampler.onto(grid, Interpolation.LINEAR).resample(map, Float.NaN, workers);
  }

  /** The distance that a share of the tissue stays under: 0.5 gives the median, 1 the greatest. */
  public double quantile(double share) {
    return Statistics.quantileOfSorted(inTissue, inTissue.length, share);
  }

  /** The point of the tissue that is trusted least. */
  public double[] worstPlace() {
    return worstPlace.clone();
  }
}
