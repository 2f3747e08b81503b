package org.isophase.job.label.internal;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.engine.LabelCodes;

/**
 * The outcome of the vote at each voxel of the scan. Every patch that holds a voxel votes on it,
 * with its own weights and matches.
 *
 * @param codes the winners in the {@link LabelCodes}; the background where no atlas reaches
 * @param confidence the winner's share of the vote; 0 where no atlas reaches
 */
record LabelFusion(char[] codes, float[] confidence) {
  /** Fuses the labels of some atlases, given the scan's standardised values on the padded grid. */
  static LabelFusion of(
      PaddedGrid padded,
      float[] scan,
      List<RegisteredAtlas> candidates,
      int labels,
      Monitor monitor) {
    int[] still = new int[candidates.size()];
    float[] equal = new float[candidates.size()];
    Arrays.fill(equal, 1f / equal.length);
    var plain = new JointWeights.PatchWeights(equal, still);
    var done = new AtomicInteger();
    int rows = padded.patches(1) * padded.patches(2);
    List<List<JointWeights.PatchWeights>> patchWeights =
        monitor
            .workers()
            .map(
                rows,
                row -> {
                  monitor.progress(0.8 * done.getAndIncrement() / rows, "fusing the labels");
                  return patchWeights(
                      padded, row, new JointWeights(padded, scan, candidates), plain);
                });
    var fusion = new LabelFusion(new char[padded.voxels()], new float[padded.voxels()]);
    List<WarpedAtlas> atlases = candidates.stream().map(RegisteredAtlas::warped).toList();
    monitor
        .workers()
        .forRanges(
            padded.length(1) * padded.length(2),
            padded.length(0) * padded.patch().length,
            (from, to) -> {
              var count = new Count(padded, patchWeights, plain, atlases, new Tally(labels));
              for (int at = from * padded.length(0); at < to * padded.length(0); at++) {
                int row = at / padded.length(0);
                Tally tally =
                    count.at(at % padded.length(0), row % padded.length(1), row / padded.length(1));
                fusion.codes[at] = tally.winner();
                fusion.confidence[at] = tally.share(fusion.codes[at]);
              }
            });
    return fusion;
  }

  private static List<JointWeights.PatchWeights> patchWeights(
      PaddedGrid padded, int row, JointWeights joint, JointWeights.PatchWeights plain) {
    int y = row % padded.patches(1) * padded.step(1);
    int z = row / padded.patches(1) * padded.step(2);
    return IntStream.range(0, padded.patches(0))
        .map(x -> padded.offset(x * padded.step(0), y, z))
        .mapToObj(centre -> joint.isUnanimous(centre) ? plain : joint.at(centre))
        .toList();
  }

  /** Collects the patchWeights of the patches that hold a voxel. */
  private record Count(
      PaddedGrid padded,
      List<List<JointWeights.PatchWeights>> patchWeights,
      JointWeights.PatchWeights plain,
      List<WarpedAtlas> atlases,
      Tally tally) {
    Tally at(int x, int y, int z) {
      tally.clear();
      int offset = padded.offset(x, y, z);
      int plainOnes = 0;
      for (int k = first(z, 2), lastK = last(z, 2); k <= lastK; k++) {
        for (int j = first(y, 1), lastJ = last(y, 1); j <= lastJ; j++) {
          List<JointWeights.PatchWeights> row = patchWeights.get(k * padded.patches(1) + j);
          for (int i = first(x, 0), lastI = last(x, 0); i <= lastI; i++) {
            if (row.get(i) == plain) {
              plainOnes++;
            } else {
              cast(row.get(i), offset, 1);
            }
          }
        }
      }
      cast(plain, offset, plainOnes);
      return tally;
    }

    private void cast(JointWeights.PatchWeights weighted, int offset, int times) {
      for (int i = 0; i < atlases.size(); i++) {
        WarpedAtlas atlas = atlases.get(i);
        int at = offset + weighted.moves()[i];
        float weight = times * weighted.weights()[i];
        float share = atlas.share(at);
        tally.add(atlas.codes()[at], (1 - share) * weight);
        if (share > 0) {
          tally.add(atlas.seconds()[at], share * weight);
        }
      }
    }

    private int first(int index, int axis) {
      return Math.max(0, Math.ceilDiv(index - padded.radius(axis), padded.step(axis)));
    }

    private int last(int index, int axis) {
      return Math.min(padded.patches(axis) - 1, (index + padded.radius(axis)) / padded.step(axis));
    }
  }

  /** The votes for each label at one voxel. A label whose votes sum to less than 0 has none. */
  private static final class Tally {
    private final float[] votes;
    private final boolean[] listed;
    private final char[] candidates;
    private int count;

    Tally(int labels) {
      votes = new float[labels];
      listed = new boolean[labels];
      candidates = new char[labels];
    }

    void clear() {
      while (count > 0) {
        char code = candidates[--count];
        votes[code] = 0;
        listed[code] = false;
      }
    }

    void add(char code, float weight) {
      if (code != LabelCodes.NONE) {
        if (!listed[code]) {
          listed[code] = true;
          candidates[count++] = code;
        }
        votes[code] += weight;
      }
    }

    char winner() {
      char best = 0;
      for (int i = 0; i < count; i++) {
        best = votes[candidates[i]] > votes[best] ? candidates[i] : best;
      }
      return best;
    }

    float share(char code) {
      float total = 0;
      for (int i = 0; i < count; i++) {
        total += Math.max(0, votes[candidates[i]]);
      }
      return total > 0 ? votes[code] / total : 0;
    }
  }
}
