package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Pose;
import org.isophase.registration.graph.PoseModel;
import org.isophase.tensor.Statistics;

/**
 * The layout of every time point. A stage misses its places anew at each visit, so each is stitched
 * on its own, and then shifted as a whole to where the specimen was before.
 *
 * @param adrift the time points that match no earlier one
 */
record TimeLapse(List<Layout.Found> frames, List<List<Verdict>> verdicts, List<Integer> adrift) {
  /** So many tiles show how the whole has moved. */
  private static final int WITNESSES = 9;

  static TimeLapse find(
      TileSet set, TileCache cache, Linker linker, Layout.Measurer measurer, Monitor monitor)
      throws InputException {
    int count = set.tiles().getFirst().frames();
    var all = new TimeLapse(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    int key = 0;
    for (int frame = 0; frame < count; frame++) {
      Monitor part = monitor.part((double) frame / count, (frame + 1.0) / count);
      Layout.Found found =
          frame > 0 && all.isKnown(frame - 1)
              ? Layout.follow(set.at(frame), all.frames.getLast(), measurer, part)
              : Layout.find(set.at(frame), cache, linker, measurer, part);
      all.frames.add(found);
      all.verdicts.add(found.verdicts());
      if (frame > 0) {
        // One key frame serves for as long as it matches, so that errors do not add up.
        Optional<double[]> drift = all.drift(set, key, frame, linker, part);
        if (drift.isEmpty() && key < frame - 1) {
          key = frame - 1;
          drift = all.drift(set, key, frame, linker, part);
        }
        if (drift.isEmpty()) {
          all.adrift.add(frame);
        }
        all.frames.set(frame, found.moved(drift.orElseGet(all::meanStep)));
      }
    }
    return all.fromZero(set.tiles());
  }

  Layout.Found first() {
    return frames.getFirst();
  }

  /** The poses of the tiles at each time point. */
  List<List<Pose>> poses() {
    return frames.stream().map(found -> List.copyOf(found.solution().poses())).toList();
  }

  /** What speaks against a tile at any time. */
  Verdict verdict(int tile) {
    Map<String, Doubt> doubts = new LinkedHashMap<>();
    verdicts.forEach(
        own -> own.get(tile).doubts().forEach(doubt -> doubts.putIfAbsent(doubt.finding(), doubt)));
    return Verdict.of(List.copyOf(doubts.values()));
  }

  /** Whether most tiles of a time point are aligned, so that the next can start from it. */
  private boolean isKnown(int frame) {
    return 2 * verdicts.get(frame).stream().filter(Verdict::isAligned).count()
        > verdicts.get(frame).size();
  }

  /** The shift that puts a time point onto an earlier one, as most tiles have it. */
  private Optional<double[]> drift(
      TileSet set, int earlier, int later, Linker linker, Monitor monitor) throws InputException {
    int count = set.tiles().size();
    List<Integer> aligned =
        IntStream.range(0, count)
            .filter(
                i ->
                    verdicts.get(earlier).get(i).isAligned()
                        && verdicts.get(later).get(i).isAligned())
            .boxed()
            .toList();
    int used = Math.min(WITNESSES, aligned.size());
    List<TileLink.Request> requests =
        IntStream.range(0, used)
            .map(i -> aligned.get(i * aligned.size() / used))
            .mapToObj(
                tile -> new TileLink.Request(tile, count + tile, new double[Tile.AXES], false))
            .toList();
    List<Tile> tiles =
        Stream.of(earlier, later).flatMap(frame -> set.at(frame).tiles().stream()).toList();
    List<Pose> poses =
        Stream.of(earlier, later)
            .flatMap(frame -> frames.get(frame).solution().poses().stream())
            .toList();
    List<double[]> steps =
        linker.link(tiles, requests, monitor.part(1, 1)).stream()
            .filter(TileLink::isMatch)
            .map(link -> PoseModel.translation().miss(poses, link))
            .toList();
    return 2 * steps.size() > used
        ? Optional.of(Triples.doubles(k -> Statistics.median(steps, step -> step[k])))
        : Optional.empty();
  }

  /** The shift that leaves the tiles of the last time point where they were, on average. */
  private double[] meanStep() {
    List<double[]> before = frames.get(frames.size() - 2).solution().origins();
    List<double[]> now = frames.getLast().solution().origins();
    return Triples.doubles(
        k ->
            IntStream.range(0, now.size())
                .mapToDouble(i -> before.get(i)[k] - now.get(i)[k])
                .average()
                .orElse(0));
  }

  /** Moves all poses so that the mosaic begins at 0 along each axis. */
  private TimeLapse fromZero(List<Tile> tiles) {
    double[] least = first().solution().origins().getFirst().clone();
    for (List<Pose> poses : poses()) {
      for (int i = 0; i < tiles.size(); i++) {
        double[] own = poses.get(i).bound(tiles.get(i).size(), Math::min);
        Arrays.setAll(least, k -> Math.min(least[k], own[k]));
      }
    }
    frames.replaceAll(found -> found.moved(Vectors.times(least, -1)));
    return this;
  }
}
