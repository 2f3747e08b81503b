package org.isophase.job.evaluate.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Scan;
import org.isophase.engine.LabelOverlap;

/**
 * All that was measured of a transform.
 *
 * @param unit of lengths
 * @param dimension of the volumes: 2 for areas
 * @param ground what the report draws on: the fixed image, or else a label map
 */
record Measurements(
    String unit,
    int dimension,
    Optional<LabelOverlap> overlap,
    List<LabelMeasures> labels,
    List<LabelMeasures> regions,
    Optional<LandmarkErrors> landmarks,
    Optional<Folding> folding,
    Optional<Distances> roundTrip,
    Optional<Scan> ground) {
  /** The distances between the points of each pair, without the transform and with it. */
  record LandmarkErrors(Distances before, Distances after) {}
}
