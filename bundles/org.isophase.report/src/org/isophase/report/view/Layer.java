package org.isophase.report.view;

import java.util.OptionalDouble;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * One frame of an image, and how its values are shown.
 *
 * @param black the value at the dark end of the colour map
 */
public record Layer(ScalarImage image, double black, double white, ColourMap colourMap) {
  /** Shows the useful range of the values in grey. */
  public static Layer of(ScalarImage image) {
    return of(image, Intensities.of(image.values()));
  }

  /** The same, where the distribution of the values is known. */
  public static Layer of(ScalarImage image, Intensities intensities) {
    return new Layer(
        image.on(image.grid().withDimension(3)),
        intensities.low(),
        intensities.high(),
        ColourMap.GREY);
  }

  /** Another frame, shown in the same way. */
  public Layer showing(ScalarImage frame) {
    return new Layer(frame.on(image.grid()), black, white, colourMap);
  }

  /** This layer with another width and middle of the range that is shown. */
  public Layer windowed(double window, double level) {
    return new Layer(image, level - window / 2, level + window / 2, colourMap);
  }

  /** This layer in other colours. */
  public Layer coloured(ColourMap other) {
    return new Layer(image, black, white, other);
  }

  /** The width of the range that is shown. */
  public double window() {
    return white - black;
  }

  /** The middle of the range that is shown. */
  public double level() {
    return (black + white) / 2;
  }

  /** The value of the voxel at a point; empty outside the image. */
  public OptionalDouble at(double... point) {
    Grid grid = image.grid();
    if (!grid.contains(point)) {
      return OptionalDouble.empty();
    }
    double[] index = grid.physicalToIndex().apply(point);
    long offset = 0;
    for (int axis = 2; axis >= 0; axis--) {
      offset = offset * grid.shape().length(axis) + Math.round(index[axis]);
    }
    return OptionalDouble.of(image.values()[(int) offset]);
  }

  /** Levels from 0 to 255 on a slice, and -1 where the image has no value. */
  public int[] levels(Viewport view, Transform sliceToImage, Workers workers) {
    float[] values =
        new Resampler(view.grid(), sliceToImage, Interpolation.LINEAR)
            .resample(image, Float.NaN, workers)
            .values();
    int[] levels = new int[values.length];
    double scale = 255 / Math.max(window(), Double.MIN_NORMAL);
    for (int i = 0; i < levels.length; i++) {
      levels[i] =
          Float.isNaN(values[i])
              ? -1
              : Math.clamp((long) ((values[i] - black) * scale + 0.5), 0, 255);
    }
    return levels;
  }
}
