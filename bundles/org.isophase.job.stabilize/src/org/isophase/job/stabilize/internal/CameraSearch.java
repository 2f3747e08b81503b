package org.isophase.job.stabilize.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.engine.Plan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/** Looks for a motion that is hidden under a pattern which stands still. */
record CameraSearch(
    List<ScalarImage> frames,
    List<ScalarImage> bands,
    int anchor,
    Plan following,
    Workers workers) {
  /** The first pattern holds a smear of the specimen, which each round takes more out of. */
  private static final int ROUNDS = 3;

  /** The pattern, and the frames without it. */
  record Found(Camera camera, Congealing specimen) {}

  /**
   * A pattern and its motion, if they explain the frames clearly better than the visible shifts.
   */
  Optional<Found> against(List<AffineTransform> visible) {
    List<AffineTransform> hidden = shiftsUnder(Camera.meanOf(bands));
    if (!differ(hidden, visible)) {
      return Optional.empty();
    }
    Explanation plain = Explanation.atItsBest(bands, visible, workers);
    Explanation rival = Explanation.of(bands, hidden, workers);
    for (int round = 0; round < ROUNDS && rival.error() < plain.error(); round++) {
      rival = Explanation.of(bands, shiftsUnder(rival.camera()), workers);
    }
    if (!rival.beats(plain)) {
      return Optional.empty();
    }
    // Shifts cannot explain a turn, so the contest is held again with the whole motion.
    Found found = refined(refined(rival.poses()).specimen.poses());
    plain =
        Explanation.atItsBest(
            bands, Congealing.of(frames, visible, following, workers).poses(), workers);
    return Explanation.of(bands, found.specimen.poses(), workers).beats(plain)
        ? Optional.of(found)
        : Optional.empty();
  }

  private Found refined(List<AffineTransform> poses) {
    Camera camera = Camera.fitted(frames, poses, workers);
    return new Found(camera, Congealing.of(camera.removedFrom(frames), poses, following, workers));
  }

  private List<AffineTransform> shiftsUnder(Camera camera) {
    return Detail.shifts(camera.removedFrom(bands), anchor, false, workers);
  }

  /** Whether two lists of shifts are, on average, half a voxel apart. */
  private boolean differ(List<AffineTransform> some, List<AffineTransform> others) {
    Grid grid = frames.getFirst().grid();
    return IntStream.range(0, some.size())
            .mapToDouble(k -> Vectors.distance(some.get(k).offset(), others.get(k).offset()))
            .average()
            .orElse(0)
        > grid.meanSpacing() / 2;
  }
}
