package org.isophase.job.merge.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.api.Doubt;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.Linking;
import org.isophase.assembly.PairMatch;
import org.isophase.assembly.Piece;
import org.isophase.assembly.WorkRounds;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.registration.graph.Components;
import org.isophase.registration.graph.Link;

/**
 * The transform from one round, the reference, to each. All are linked to the reference and to the
 * one before, and their poses are solved at once.
 */
record MergeAlignment(Linking linking, List<Transform> mappings, List<Verdict> verdicts) {
  /** Links may disagree by this share of the width. */
  private static final double TOLERANCE = 0.01;

  /** Channels of one image never lie face down, so {@code mirroring} is false for them. */
  static MergeAlignment find(
      List<Stain> all,
      int reference,
      Model model,
      boolean mirroring,
      WorkRounds rounds,
      ImageCache cache,
      Monitor monitor)
      throws InputException {
    Model linear = model == Model.DEFORMABLE ? Model.AFFINE : model;
    List<Piece> members = all.stream().map(Stain::member).toList();
    var linking =
        new Linking(
            members,
            all.stream().map(Stain::grid).toList(),
            linear,
            mirroring && model != Model.TRANSLATION,
            TOLERANCE,
            rounds,
            cache);
    List<Integer> others =
        IntStream.range(0, all.size()).filter(i -> i != reference).boxed().toList();
    double share = model == Model.DEFORMABLE ? 0.4 : 1;
    linking.add(
        others.stream().map(i -> new Linking.Pair(reference, i)).toList(),
        monitor.part(0, 0.8 * share));
    // A round that matches the reference needs no second opinion; a distant stain may need a
    // bridge.
    Set<Integer> unsure =
        linking.edges().stream()
            .filter(edge -> !edge.isSure())
            .map(Linking.Edge::to)
            .collect(Collectors.toSet());
    linking.add(
        IntStream.range(1, others.size())
            .mapToObj(i -> new Linking.Pair(others.get(i - 1), others.get(i)))
            .filter(pair -> unsure.contains(pair.from()) || unsure.contains(pair.to()))
            .toList(),
        monitor.part(0.8 * share, share));

    Components joined = linking.graph().components();
    Components sure =
        Components.of(all.size(), linking.graph().kept().stream().filter(Link::isSure).toList());
    List<Transform> mappings = new ArrayList<>();
    List<Verdict> verdicts = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      boolean placed = i != reference && joined.areJoined(reference, i);
      mappings.add(
          placed
              ? linking.between(reference, i)
              : AffineTransform.identity(all.getFirst().grid().dimension()));
      verdicts.add(
          sure.areJoined(reference, i)
              ? Verdict.ALIGNED
              : placed
                  ? doubtful(linking.edges().get(others.indexOf(i)).match().doubts(), model)
                  : doubtful(
                      List.of("It matches no other, so it was left where its file puts it."),
                      Model.DEFORMABLE));
    }
    var found = new MergeAlignment(linking, mappings, verdicts);
    if (model == Model.DEFORMABLE) {
      found.deform(
          members,
          reference,
          others.stream().filter(i -> joined.areJoined(reference, i)).toList(),
          rounds,
          cache,
          monitor.part(share, 1));
    }
    return found;
  }

  private void deform(
      List<Piece> members,
      int reference,
      List<Integer> placed,
      WorkRounds rounds,
      ImageCache cache,
      Monitor monitor)
      throws InputException {
    List<PairMatch.Request> requests =
        placed.stream()
            .map(
                i ->
                    new PairMatch.Request(
                        members.get(reference), members.get(i), List.of(mappings.get(i)), false))
            .toList();
    List<PairMatch> fields =
        rounds.map(
            new PairMatch.Pairs(List.copyOf(requests), Model.DEFORMABLE, false),
            PairMatch.class,
            1,
            cache,
            monitor,
            "deforming");
    for (int k = 0; k < placed.size(); k++) {
      PairMatch field = fields.get(k);
      if (field.isPlausible()) {
        mappings.set(placed.get(k), field.fixedToMoving());
      }
      verdicts.set(
          placed.get(k),
          field.isAligned() ? Verdict.ALIGNED : doubtful(field.doubts(), Model.DEFORMABLE));
    }
  }

  private static Verdict doubtful(List<String> findings, Model model) {
    Remedy channel = Remedy.of("match on a channel that all share").with("channel");
    Remedy remedy =
        model == Model.DEFORMABLE
            ? channel
            : Remedy.of("if the tissue has moved, let it bend")
                .with("model", "deformable")
                .or(channel);
    String finding =
        findings.isEmpty() ? "Its links contradict each other." : String.join(" ", findings);
    return Verdict.of(List.of(Doubt.of(finding, remedy)));
  }
}
