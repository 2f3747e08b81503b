package org.isophase.engine.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.Plane;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.registration.search.ScoredPose;
import org.isophase.registration.search.Sweep;
import org.isophase.tensor.Workers;

/**
 * Finds the channels that two images share. Rounds of staining, or a dye beside a bright field, may
 * have one channel in common, which the others drown in their mean.
 */
final class ChannelChoice {
  /** Colours that correlate less than this are separate dyes, and not one scene's light. */
  private static final double DISTINCT = 0.5;

  /** Channels are compared at about this many voxels. */
  private static final double COMPARED_VOXELS = 40_000;

  /** One pair of channels is taken if its mismatch is under this share of the means'. */
  private static final double CLEARLY_BETTER = 0.5;

  /** Means with less mismatch share all channels, which are less noisy together than alone. */
  private static final double ALL_SHARED = 0.25;

  /** A search of each pair of channels is dear, so only the most promising get one. */
  private static final int MOST_TRIED = 4;

  /** Beyond this many pairs, only channels of the same number are compared. */
  private static final int MOST_COMPARED = 100;

  /** A slide that is put back by hand is shifted and a little turned. */
  private static final Sweep SEARCH =
      new Sweep(Sweep.Feature.EDGES, 64, Sweep.Turns.SLIGHT, Sweep.Scales.NONE);

  /** Runs a task whose channels are settled. */
  interface Attempt {
    Alignment of(Task task, Monitor monitor) throws InputException;
  }

  private record Channel(Optional<Integer> number, Scan scan) {}

  private record Match(Channel fixed, Channel moving, double score) {}

  private ChannelChoice() {}

  /** Registers by the images' brightness, and by single channels where that does better. */
  static Alignment register(Task task, Attempt attempt, Monitor monitor) throws InputException {
    Workers workers = monitor.workers();
    List<Channel> fixed = candidates(task, Task.Role.FIXED, workers);
    List<Channel> moving = candidates(task, Task.Role.MOVING, workers);
    if (fixed.isEmpty() && moving.isEmpty()
        || task.fixed().grid().dimension() != task.moving().grid().dimension()) {
      return attempt.of(task, monitor);
    }
    Alignment whole = attempt.of(task, monitor.part(0, 0.5));
    Channel fixedMean = whole(task, Task.Role.FIXED, workers);
    Channel movingMean = whole(task, Task.Role.MOVING, workers);
    boolean aligned = whole.verdict().isAligned();
    List<Match> matches = new ArrayList<>();
    for (Channel a : fixed.isEmpty() ? List.of(fixedMean) : fixed) {
      for (Channel b : moving.isEmpty() ? List.of(movingMean) : moving) {
        if (fixed.size() * moving.size() <= MOST_COMPARED || a.number.equals(b.number)) {
          matches.add(
              new Match(
                  a,
                  b,
                  aligned ? correlation(a, b, whole.linear(), workers) : searched(a, b, workers)));
        }
      }
    }
    matches.sort(Comparator.comparingDouble(match -> -match.score));
    if (aligned) {
      double mismatch = 1 - correlation(fixedMean, movingMean, whole.linear(), workers);

      matches.removeIf(
          match -> 1 - match.score > CLEARLY_BETTER * mismatch || mismatch < ALL_SHARED);
    }
    for (Match match : matches.subList(0, Math.min(matches.size(), aligned ? 1 : MOST_TRIED))) {
      Task narrowed =
          match.fixed.number.map(number -> task.channel(Task.Role.FIXED, number)).orElse(task);
      Task single =
          match
              .moving
              .number
              .map(number -> narrowed.channel(Task.Role.MOVING, number))
              .orElse(narrowed);
      try {
        Alignment found = attempt.of(single, monitor.part(0.5, 1).withWarnings(_ -> {}));
        if (found.verdict().isAligned()) {
          return found;
        }
      } catch (InputException _) {
        // A channel may be blank within a mask, where the whole image was not.
      }
    }
    return whole;
  }

  /** An image, reduced to the channel that the task names for it, if any. */
  static Image chosen(Task task, Task.Role role) throws InputException {
    Image image = task.image(role).orElseThrow();
    int channel = task.channel(role).orElse(0);
    if (channel < 0 || channel >= image.channelCount()) {
      throw new InputException(
          task.name(role),
          "it has no channel " + channel,
          "give one from 0 to " + (image.channelCount() - 1));
    }
    return task.channel(role).isEmpty() ? image : image.channel(channel);
  }

  /** The channels worth trying alone; none if the image's brightness stands for all. */
  private static List<Channel> candidates(Task task, Task.Role role, Workers workers) {
    Image image = task.image(role).orElseThrow();
    boolean colour = image.channels().isColour();
    if (task.channel(role).isPresent() || !colour && image.channels() != Channels.MULTIPLE) {
      return List.of();
    }
    List<Channel> channels =
        IntStream.range(0, colour ? 3 : image.channelCount())
            .mapToObj(
                number ->
                    new Channel(
                        Optional.of(number), reduced(image.values(number, 0, workers), workers)))
            .filter(
                channel ->
                    !channel.scan.intensities().isEmpty()
                        && !channel.scan.intensities().isConstant())
            .toList();
    AffineTransform still = AffineTransform.identity(image.grid().dimension());
    boolean oneScene =
        colour
            && IntStream.range(1, channels.size())
                .allMatch(
                    k ->
                        correlation(channels.get(k - 1), channels.get(k), still, workers)
                            >= DISTINCT);
    return oneScene ? List.of() : channels;
  }

  private static Channel whole(Task task, Task.Role role, Workers workers) {
    Image image = task.image(role).orElseThrow();
    return new Channel(
        Optional.empty(),
        reduced(
            task.channel(role)
                .map(number -> image.values(number, 0, workers))
                .orElseGet(() -> image.brightness(0, workers)),
            workers));
  }

  private static Scan reduced(ScalarImage image, Workers workers) {
    return Scan.of(new Pyramid(image).ofAbout(COMPARED_VOXELS, workers), workers);
  }

  /** The score of the best pose that a quick search finds. */
  private static double searched(Channel a, Channel b, Workers workers) {
    RegistrationRequest pair =
        RegistrationRequest.of(picture(a.scan, workers), picture(b.scan, workers), Model.RIGID);
    return SEARCH.search(pair, Monitor.of(workers)).stream()
        .mapToDouble(ScoredPose::score)
        .max()
        .orElse(0);
  }

  private static Scan picture(Scan scan, Workers workers) {
    Grid grid = scan.grid();
    return Plane.isFlat(grid)
        ? Scan.of(scan.image().on(Plane.of(grid).flatten(grid)), workers)
        : scan;
  }

  /** Its size, whatever its sign. */
  private static double correlation(
      Channel a, Channel b, AffineTransform transform, Workers workers) {
    ScalarImage fixed = a.scan.pyramid().finest();
    Similarity match =
        Similarity.of(
            fixed,
            b.scan.pyramid().finest(),
            transform.withDimension(fixed.grid().dimension()),
            workers);
    return Math.abs(match.discountedCorrelation());
  }
}
