package org.isophase.registration.prepare;

import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.Interpolation;
import org.isophase.image.Mask;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ConnectedComponents;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Finds a scan that has been cut down to a part, such as a brain without its skull, beside one that
 * shows the whole. What was cut away is unknown, not empty, and must take no part in a deformation.
 */
public final class Stripping {
  /** The scans are looked at with about so many voxels. */
  private static final double VOXELS = 1e5;

  /** Tissue is brighter than this share of a scan's range. */
  private static final float TISSUE = 0.1f;

  /**
   * A scan is stripped if its blank holds this much of the other's tissue, as a share of what both
   * show. Two outlines of one kind differ by less, even between people.
   */
  private static final double MISSING = 0.5;

  /** The rim is where a Gaussian of one voxel takes this share from the blank. */
  private static final float RIM = 0.05f;

  private Stripping() {}

  /** The pair with the blank of a stripped scan masked out. The initial transform must be near. */
  public static RegistrationRequest masked(RegistrationRequest pair, Workers workers) {
    return pair.withScans(
        isStripped(pair, workers) ? withoutBlank(pair.fixed(), workers) : pair.fixed(),
        isStripped(pair.reversed(), workers)
            ? withoutBlank(pair.moving(), workers)
            : pair.moving());
  }

  private static boolean isStripped(RegistrationRequest pair, Workers workers) {
    ScalarImage whole = pair.moving().pyramid().ofAbout(VOXELS, workers);
    // Single voxels are read, since smoothing would spread the part into the blank.
    float[] own =
        new Resampler(whole.grid(), pair.initial().inverse(), Interpolation.NEAREST)
            .resample(pair.fixed().pyramid().finest(), Float.NaN, workers)
            .values();
    int missing = 0;
    int shared = 0;
    for (int i = 0; i < own.length; i++) {
      if (whole.values()[i] > TISSUE) {
        missing += own[i] == 0 ? 1 : 0;
        shared += own[i] > 0 ? 1 : 0;
      }
    }
    return missing > MISSING * shared;
  }

  /** The rim goes too, since the cut has darkened it. */
  private static Scan withoutBlank(Scan scan, Workers workers) {
    float[] values = scan.pyramid().finest().values();
    Shape shape = scan.grid().shape();
    boolean[] blank =
        ConnectedComponents.flood(shape, i -> values[i] == 0, ConnectedComponents.border(shape));
    ScalarImage outside = ScalarImage.of(scan.grid(), i -> blank[i] ? 1 : 0);
    float[] near = Filters.gaussian(outside, 1, workers).values();
    Mask mask = Mask.of(scan.grid(), i -> near[i] < RIM && !Float.isNaN(values[i]));
    return mask.count() > 0 ? Scan.of(scan.image(), mask, workers) : scan;
  }
}
