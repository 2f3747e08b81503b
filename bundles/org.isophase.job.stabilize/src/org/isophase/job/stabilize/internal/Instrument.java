package org.isophase.job.stabilize.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Scan;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.registration.prepare.Aperture;
import org.isophase.registration.prepare.InstrumentPattern;
import org.isophase.tensor.Workers;

/** What a sample of a series shows to be the instrument's, and is left out of every frame. */
record Instrument(Optional<Mask> aperture, InstrumentPattern pattern) {
  static final Instrument NONE = new Instrument(Optional.empty(), InstrumentPattern.NONE);

  static Instrument find(List<ScalarImage> frames, Workers workers) {
    Optional<Mask> aperture =
        Aperture.of(
            Scan.of(frames.getFirst(), workers).pyramid(),
            Scan.of(frames.getLast(), workers).pyramid(),
            workers);
    var stop = new Instrument(aperture, InstrumentPattern.NONE);
    // The pattern of two frames cannot be taken from one alone, so it is left to the tracker.
    return frames.size() < 3
        ? stop
        : new Instrument(
            aperture,
            InstrumentPattern.find(
                workers.map(frames.size(), k -> stop.removedFrom(frames.get(k), workers)),
                workers));
  }

  ScalarImage removedFrom(ScalarImage frame, Workers workers) {
    ScalarImage open = aperture.map(frame::within).orElse(frame);
    return pattern.removedFrom(List.of(open), workers).getFirst();
  }
}
