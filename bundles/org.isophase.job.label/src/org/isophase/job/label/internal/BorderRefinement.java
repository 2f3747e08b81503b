package org.isophase.job.label.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isophase.engine.LabelCodes;
import org.isophase.tensor.Workers;

/**
 * Moves the borders of fused labels to the edges that the scan shows, as EM segmentation does with
 * the vote as its prior. Not every border is drawn on an edge, so the classifier is also tried on
 * the atlases, where each change is a mistake. One label may take voxels from another only if the
 * scan calls for that clearly more often than they do.
 */
record BorderRefinement(PaddedGrid padded, Workers workers) {
  /** Each round moves a border by a voxel at most. */
  private static final int ROUNDS = 2;

  /** The classifier is tried on this many atlases, those most like the scan. */
  private static final int CONTROLS = 3;

  /** The scan must call for a transition this many times as often as an atlas, noise aside. */
  private static final double EXCESS = 1.25;

  /** Of the many pairs of labels, few pass this many standard deviations of a count by chance. */
  private static final double DEVIATIONS = 3;

  private record Transition(char from, char to) {}

  private record Change(int voxel, int offset, LocalClassifier.Choice choice) {}

  /**
   * What the classifier would change.
   *
   * @param overruled the transitions that it would make even against a unanimous vote, which can be
   *     compared between the scan and an atlas
   */
  private record Proposal(List<Change> changes, List<Transition> overruled) {}

  /** The share of the vote that a voxel's label has. */
  private interface Shares {
    float of(int voxel);
  }

  /** Changes a fusion in place, given the scan's standardised values on the padded grid. */
  void refine(LabelFusion fusion, float[] scan, List<RegisteredAtlas> atlases) {
    int voters = atlases.size();
    List<WarpedAtlas> controls =
        atlases.stream()
            .sorted(Comparator.comparingDouble(atlas -> -atlas.similarity().value()))
            .limit(CONTROLS)
            .map(RegisteredAtlas::warped)
            .toList();
    List<Proposal> onAtlases = new ArrayList<>();
    controls.forEach(
        atlas -> onAtlases.addAll(propose(atlas.values(), atlas.codes(), _ -> 1, voters)));
    Map<Transition, Long> mistakes = counts(onAtlases);
    char[] codes = paddedCodes(fusion);
    for (int round = 0; round < ROUNDS; round++) {
      List<Proposal> slices = propose(scan, codes, voxel -> fusion.confidence()[voxel], voters);
      Map<Transition, Long> wanted = counts(slices);
      for (Proposal slice : slices) {
        for (Change change : slice.changes()) {
          var transition = new Transition(codes[change.offset()], change.choice().code());
          double usual = (double) mistakes.getOrDefault(transition, 0L) / controls.size();
          if (wanted.getOrDefault(transition, 0L)
              > EXCESS * usual + DEVIATIONS * Math.sqrt(usual + 1)) {
            codes[change.offset()] = transition.to();
            fusion.codes()[change.voxel()] = transition.to();
            fusion.confidence()[change.voxel()] = change.choice().probability();
          }
        }
      }
    }
  }

  private static Map<Transition, Long> counts(List<Proposal> slices) {
    return slices.stream()
        .flatMap(slice -> slice.overruled().stream())
        .collect(Collectors.groupingBy(transition -> transition, Collectors.counting()));
  }

  /** Classifies the voxels on borders, a slice at a time. */
  private List<Proposal> propose(float[] values, char[] codes, Shares shares, int voters) {
    boolean[] borders = borders(codes);
    return workers.map(
        padded.length(2),
        z -> {
          var classifier = new LocalClassifier(padded, values, codes, borders);
          var proposal = new Proposal(new ArrayList<>(), new ArrayList<>());
          int voxel = z * padded.length(1) * padded.length(0);
          for (int y = 0; y < padded.length(1); y++) {
            for (int x = 0, at = padded.offset(0, y, z); x < padded.length(0); x++, at++, voxel++) {
              if (borders[at]) {
                classifier.moveTo(at);
                LocalClassifier.Choice choice = classifier.choose(shares.of(voxel), voters);
                if (choice.code() != codes[at]) {
                  proposal.changes().add(new Change(voxel, at, choice));
                  char firm = classifier.choose(1, voters).code();
                  if (firm != codes[at]) {
                    proposal.overruled().add(new Transition(codes[at], firm));
                  }
                }
              }
            }
          }
          return proposal;
        });
  }

  /** Marks the voxels that touch another label. */
  private boolean[] borders(char[] codes) {
    boolean[] borders = new boolean[codes.length];
    int[] faces = padded.faces();
    workers.forRanges(
        padded.length(1) * padded.length(2),
        padded.length(0) * faces.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int start = padded.offset(0, row % padded.length(1), row / padded.length(1));
            for (int face : faces) {
              markDifferences(codes, start, start + padded.length(0), face, borders);
            }
          }
        });
    return borders;
  }

  private static void markDifferences(char[] codes, int from, int to, int face, boolean[] marks) {
    for (int at = from; at < to; at++) {
      int equal = Arrays.mismatch(codes, at, to, codes, at + face, to + face);
      if (equal < 0) {
        return;
      }
      at += equal;
      marks[at] |= codes[at] != LabelCodes.NONE && codes[at + face] != LabelCodes.NONE;
    }
  }

  /** The winners on the padded grid, with no label in the margin or where no atlas reaches. */
  private char[] paddedCodes(LabelFusion fusion) {
    char[] codes = new char[padded.grid().shape().size()];
    Arrays.fill(codes, LabelCodes.NONE);
    for (int row = 0, voxel = 0; row < padded.length(1) * padded.length(2); row++) {
      int at = padded.offset(0, row % padded.length(1), row / padded.length(1));
      for (int x = 0; x < padded.length(0); x++, at++, voxel++) {
        if (fusion.confidence()[voxel] > 0) {
          codes[at] = fusion.codes()[voxel];
        }
      }
    }
    return codes;
  }
}
