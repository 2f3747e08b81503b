package org.isophase.job.stabilize.internal;

import java.util.Map;
import java.util.Optional;
import org.isophase.image.AffineTransform;
import org.isophase.registration.prepare.MeanFrame;

/**
 * What the frames are registered to, and what is known of the series beforehand.
 *
 * @param frame the one whose pose the stabilized series has
 * @param empty how many frames at the start show nothing yet
 * @param mean the refined mean of the sampled frames, if they are registered to that
 * @param members the poses of the frames in that mean, by their number
 */
record Reference(
    int frame,
    int empty,
    Instrument instrument,
    Optional<MeanFrame> mean,
    Map<Integer, AffineTransform> members) {}
