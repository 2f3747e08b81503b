package org.isophase.api;

/**
 * The caller's bounds on the levels that a method works on. They only narrow the method's own
 * choice. Widths are in voxels across the smaller scan, as in {@link
 * RegistrationRequest#spacingFor}.
 *
 * @param coarsest the first level is at least this wide, if the scans are
 * @param finest the last level is at most this wide
 * @param samples the most points that a linear model compares at one level
 */
public record ResolutionLimit(int coarsest, int finest, int samples) {
  /** No bounds. */
  public static final ResolutionLimit NONE =
      new ResolutionLimit(1, Integer.MAX_VALUE, Integer.MAX_VALUE);

  /** Checks that every bound is positive. */
  public ResolutionLimit {
    if (coarsest < 1 || finest < 1 || samples < 1) {
      throw new IllegalArgumentException(
          "Bounds must be positive, got " + coarsest + ", " + finest + " and " + samples);
    }
  }

  /** These bounds without the levels narrower than this, for a start that is already close. */
  public ResolutionLimit noCoarserThan(int voxelsAcross) {
    return new ResolutionLimit(Math.max(coarsest, voxelsAcross), finest, samples);
  }

  /** These bounds with at most so many points at a level. */
  public ResolutionLimit atMostSamples(int count) {
    return new ResolutionLimit(coarsest, finest, Math.min(samples, count));
  }
}
