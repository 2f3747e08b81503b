package org.isophase.job.stabilize.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Plan;
import org.isophase.image.AffineTransform;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.registration.prepare.LucasKanade;
import org.isophase.registration.prepare.MeanFrame;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Frames that have each been registered to the mean of the others, which sharpens that mean for the
 * next round.
 *
 * @param members the frames that match well enough to make the mean
 */
record GroupwiseMean(
    List<ScalarImage> frames, List<AffineTransform> poses, List<Integer> members, Workers workers) {
  /** A frame joins the mean if it matches at least this share as well as the usual frame. */
  private static final double BELONGS = 0.5;

  private static final int ROUNDS = 2;

  static GroupwiseMean of(
      List<ScalarImage> frames,
      List<ScalarImage> bands,
      List<AffineTransform> starts,
      Plan following,
      Workers workers) {
    var state =
        new GroupwiseMean(
                frames, starts, IntStream.range(0, frames.size()).boxed().toList(), workers)
            .withoutOutliers(bands);
    for (int i = 0; i < ROUNDS; i++) {
      GroupwiseMean before = state;
      boolean pictures = frames.getFirst().grid().dimension() == 2;
      var round =
          pictures ? new GroupwiseMean(bands, before.poses, before.members, workers) : before;
      MeanFrame mean = round.mean();
      Model model = following.model();
      List<AffineTransform> poses =
          workers.map(
              frames.size(),
              k ->
                  pictures
                      ? new LucasKanade(round.others(k, mean), model == Model.RIGID)
                          .fit(bands.get(k), before.poses.get(k))
                          .fixedToMoving()
                      : follow(before.pair(k, mean, model), before.poses.get(k), following, workers)
                          .affine());
      state = new GroupwiseMean(frames, poses, before.members, workers).withoutOutliers(bands);
    }
    return state;
  }

  /** The refined pose, unless the start fits better: a coarse level may lose a fine lattice. */
  static RegistrationResult follow(
      RegistrationRequest pair, AffineTransform start, Plan following, Workers workers) {
    try {
      RegistrationResult found =
          following
              .estimate(pair.withInitial(start), "a frame", Monitor.of(workers))
              .getLast()
              .result();
      if (Math.abs(Tracker.correlation(pair, found.affine(), workers))
          >= Math.abs(Tracker.correlation(pair, start, workers))) {
        return found;
      }
    } catch (InputException _) {
      // The frame is judged when its turn comes.
    }
    return RegistrationResult.of(start, Evidence.NONE);
  }

  MeanFrame mean() {
    return new MeanFrame(
        frames.getFirst().grid(),
        members.stream().map(frames::get).toList(),
        members.stream().map(poses::get).toList(),
        workers);
  }

  /** The mean of the other frames, and one frame. */
  RegistrationRequest pair(int k, MeanFrame mean, Model model) {
    return RegistrationRequest.of(
            Scan.of(others(k, mean), workers), Scan.of(frames.get(k), workers), model)
        .asPrepared();
  }

  private ScalarImage others(int k, MeanFrame mean) {
    return members.contains(k) && members.size() > 1
        ? mean.without(frames.get(k), poses.get(k))
        : mean.whole();
  }

  private GroupwiseMean withoutOutliers(List<ScalarImage> bands) {
    var detail = new GroupwiseMean(bands, poses, members, workers);
    MeanFrame mean = detail.mean();
    List<Double> correlations =
        workers.map(
            poses.size(),
            k ->
                Similarity.of(detail.others(k, mean), bands.get(k), poses.get(k), workers)
                    .correlation());
    double usual = Statistics.median(correlations, Double::doubleValue);
    return new GroupwiseMean(
        frames,
        poses,
        IntStream.range(0, poses.size())
            .filter(k -> correlations.get(k) >= Math.min(usual, BELONGS * usual))
            .boxed()
            .toList(),
        workers);
  }
}
