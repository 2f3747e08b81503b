package org.isophase.method.hosvd.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.fft.CrossSpectrum;
import org.isophase.fft.Fft;
import org.isophase.fft.Window;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Region;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The part that both scans show at a whole shift. One window lies over the same anatomy in both: in
 * the moving scan it follows the fraction of the estimate, so that its edges do not pull the fit
 * towards a whole voxel.
 */
final class Overlap {
  private static final Window WINDOW = Window.tukey(0.3);

  /** The width, in voxels, over which the weight fades at a mask's edge. */
  private static final double FADE = 1.5;

  /** Short axes keep at least this many frequencies each way, whatever the band. */
  private static final int LEAST_RADIUS = 3;

  private final double[] wholeShift;
  private final Shape period;
  private final int[] radii;
  private final ScalarImage moving;
  private final @Nullable ScalarImage trust;
  private final ComplexTensor fixedBlock;

  private Overlap(CongruentGrids lattice, int[] lag, double band, Workers workers) {
    Region inMoving =
        Region.of(lattice.fixed().grid().shape())
            .moved(lag)
            .intersection(Region.of(lattice.moving().grid().shape()))
            .orElseThrow();
    Region box = inMoving.moved(Arrays.stream(lag).map(step -> -step).toArray());
    wholeShift = Arrays.stream(lag).asDoubleStream().toArray();
    period = Fft.fastShape(box.shape());
    radii = period.lengths();
    Arrays.setAll(
        radii,
        axis ->
            Math.min(
                (radii[axis] - 1) / 2, Math.max(LEAST_RADIUS, (int) (band * radii[axis] / 2))));
    Grid grid = Grid.of(box.shape().lengths());
    ScalarImage a =
        new ScalarImage(grid, lattice.fixed().tensor().crop(box.starts(), box.shape()).values());
    ScalarImage b =
        new ScalarImage(
            grid, lattice.moving().tensor().crop(inMoving.starts(), box.shape()).values());
    boolean gaps = a.hasGaps() || b.hasGaps();
    trust = gaps ? trust(a, b, workers) : null;
    moving = gaps ? bridged(b, workers) : b;
    fixedBlock = block(gaps ? bridged(a, workers) : a, new double[radii.length], workers);
  }

  /** Cuts out the overlap at the whole shift nearest to an estimate. */
  static Overlap at(CongruentGrids lattice, double[] shift, double band, Workers workers) {
    Shape fixed = lattice.fixed().grid().shape();
    Shape moving = lattice.moving().grid().shape();
    int[] lag = new int[shift.length];
    Arrays.setAll(
        lag,
        axis ->
            Math.clamp(Math.round(shift[axis]), 1 - fixed.length(axis), moving.length(axis) - 1));
    return new Overlap(lattice, lag, band, workers);
  }

  double[] wholeShift() {
    return wholeShift;
  }

  /** The lengths of the Fourier transform. */
  Shape shape() {
    return period;
  }

  /** Whether the window can follow an estimate without leaving the overlap. */
  boolean serves(double[] shift) {
    return Arrays.stream(Vectors.minus(shift, wholeShift))
        .allMatch(fraction -> Math.abs(fraction) <= 1);
  }

  /** The central block of the cross spectrum, with the moving window placed for an estimate. */
  ComplexTensor crossSpectrum(double[] shift, Workers workers) {
    return CrossSpectrum.of(fixedBlock, block(moving, Vectors.minus(shift, wholeShift), workers));
  }

  private ComplexTensor block(ScalarImage image, double[] fraction, Workers workers) {
    Shape shape = image.grid().shape();
    List<float[]> profiles = new ArrayList<>();
    for (int axis = 0; axis < shape.rank(); axis++) {
      int n = shape.length(axis);
      // A few slices leave no room for a taper that ends inside them.
      profiles.add(
          n < 8
              ? Window.HANN.weights(n, fraction[axis] - 1, fraction[axis] + n)
              : WINDOW.weights(n, fraction[axis], fraction[axis] + n - 1));
    }
    ScalarImage masks = trust;
    float[] usable =
        masks == null
            ? new float[0]
            : new Resampler(
                    masks.grid(),
                    AffineTransform.translation(Vectors.times(fraction, -1)),
                    Interpolation.LINEAR)
                .resample(masks, 0, workers)
                .values();
    return Fft.centralBlock(
        new Taper(shape, profiles, usable).apply(image.values(), period, workers), radii, workers);
  }

  /** Near 1 where both scans are usable, fading to 0 where either is not. */
  private static ScalarImage trust(ScalarImage a, ScalarImage b, Workers workers) {
    ScalarImage both =
        ScalarImage.of(a.grid(), i -> Float.isNaN(a.values()[i] + b.values()[i]) ? 0 : 1);
    return Filters.gaussian(both, FADE, workers);
  }

  /** Continues an image smoothly into its gaps, as far as the trust reaches. */
  private static ScalarImage bridged(ScalarImage image, Workers workers) {
    float[] values = Filters.gaussian(image, FADE, workers).values();
    for (int i = 0; i < values.length; i++) {
      float own = image.values()[i];
      values[i] = !Float.isNaN(own) ? own : Float.isNaN(values[i]) ? 0 : values[i];
    }
    return new ScalarImage(image.grid(), values);
  }
}
