package org.isophase.job.stack.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.Linking;
import org.isophase.assembly.PairMatch;
import org.isophase.assembly.WorkRounds;
import org.isophase.engine.ForkJoin;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Components;
import org.isophase.registration.graph.PoseVerdict;
import org.isophase.tensor.Workers;

/**
 * Where each section lies in the volume. Each is linked to its two neighbours on either side, and
 * all poses are solved at once.
 *
 * @param poses rigid ones, from each section to a slice of the volume
 * @param transforms from a slice of the volume to each section
 * @param grid of one slice
 */
record StackAlignment(
    Linking linking,
    List<Verdict> verdicts,
    List<AffineTransform> poses,
    List<Transform> transforms,
    LargeGrid grid) {
  /** Anatomy changes between sections, so links may disagree by this share of the width. */
  private static final double TOLERANCE = 0.03;

  /**
   * A volume of more pixels each way than this many times the widest section's has a false link.
   */
  private static final double WIDEST = 20;

  /** A field's nodes can follow no more detail than a section of so many pixels shows. */
  private static final double BENDING_PIXELS = 1 << 18;

  /** The start has a pose for each section, or none. */
  static StackAlignment find(
      Sections sections,
      List<AffineTransform> start,
      Model model,
      WorkRounds rounds,
      ImageCache cache,
      Monitor monitor)
      throws InputException {
    int count = sections.size();
    boolean turning = model != Model.TRANSLATION;
    // Sections stretch, so they match better under an affine transform whatever the model is.
    var linking =
        new Linking(
            sections.members(),
            sections.grids(),
            turning ? Model.AFFINE : model,
            turning,
            TOLERANCE,
            rounds,
            cache);
    linking.keepNear(start);
    double share = model == Model.DEFORMABLE ? 0.5 : 1;
    List<Integer> all = IntStream.range(0, count).boxed().toList();
    linking.add(pairs(all, 1), monitor.part(0, 0.6 * share));
    linking.add(pairs(all, 2), monitor.part(0.6 * share, 0.9 * share));
    List<Integer> held =
        linking.graph().trusted().stream()
            .flatMap(link -> Stream.of(link.from(), link.to()))
            .distinct()
            .sorted()
            .toList();
    linking.add(
        Stream.concat(pairs(held, 1).stream(), pairs(held, 2).stream()).toList(),
        monitor.part(0.9 * share, share));

    PoseVerdict verdict = linking.verdict();
    // Two sections are so alike that a foreign one can match both by one chance, and close a loop.
    Set<Integer> clear =
        linking.graph().kept().stream()
            .filter(link -> link.match().isClear())
            .flatMap(link -> Stream.of(link.from(), link.to()))
            .collect(Collectors.toSet());
    Verdict weak = Verdict.of(List.of(doubt(PoseVerdict.Flaw.WEAK)));
    List<Verdict> verdicts =
        all.stream()
            .map(
                i ->
                    verdict.flaw(i).isEmpty() && !clear.contains(i)
                        ? weak
                        : verdict.of(i, StackAlignment::doubt))
            .toList();
    List<AffineTransform> poses =
        gathered(
            linking.poses(turning ? Model.RIGID : model),
            linking.graph().components(),
            sections,
            start);
    LargeGrid placed = around(poses, sections);
    var grid =
        new LargeGrid(
            placed.region(), AffineTransform.scaling(placed.spacing(0), placed.spacing(1)));
    // The volume begins at 0, since few formats and viewers keep an origin.
    poses.replaceAll(
        pose -> pose.then(placed.indexToPhysical().inverse()).then(grid.indexToPhysical()));
    List<Transform> transforms =
        new ArrayList<>(poses.stream().map(AffineTransform::inverse).toList());
    if (model.compareTo(Model.RIGID) > 0) {
      List<Integer> good = all.stream().filter(i -> verdicts.get(i).isAligned()).toList();
      var distortions =
          new Distortions(model, poses, Linking.lattice(grid, Distortions.nodes(model, grid)));
      distortions.remove(
          good,
          between(good, sections, linking, model, rounds, cache, monitor.part(share, 1)),
          transforms,
          monitor.workers());
    }
    return new StackAlignment(linking, verdicts, poses, transforms, grid);
  }

  /** The pairs of a list that are so many places apart. */
  private static List<Linking.Pair> pairs(List<Integer> sections, int apart) {
    return IntStream.range(apart, sections.size())
        .mapToObj(i -> new Linking.Pair(sections.get(i - apart), sections.get(i)))
        .toList();
  }

  /** The transform from each of some sections to the next. */
  private static List<Transform> between(
      List<Integer> chosen,
      Sections sections,
      Linking linking,
      Model model,
      WorkRounds rounds,
      ImageCache cache,
      Monitor monitor)
      throws InputException {
    List<Linking.Pair> pairs = pairs(chosen, 1);
    List<Transform> steps =
        new ArrayList<>(
            pairs.stream().map(pair -> linking.between(pair.from(), pair.to())).toList());
    if (model == Model.DEFORMABLE) {
      List<PairMatch.Request> requests =
          IntStream.range(0, pairs.size())
              .mapToObj(
                  i ->
                      new PairMatch.Request(
                          sections.members().get(pairs.get(i).from()).reduced(BENDING_PIXELS),
                          sections.members().get(pairs.get(i).to()).reduced(BENDING_PIXELS),
                          List.of(steps.get(i)),
                          false))
              .toList();
      var work = new CoarseFields(new PairMatch.Pairs(List.copyOf(requests), model, false));
      List<PairMatch> fields =
          rounds.map(work, PairMatch.class, 1, cache, monitor, "measuring the distortions");
      for (int i = 0; i < steps.size(); i++) {
        steps.set(i, fields.get(i).isPlausible() ? fields.get(i).fixedToMoving() : steps.get(i));
      }
    }
    return steps;
  }

  /** Deformations, of which only so much is kept that a long stack's fit into memory. */
  private record CoarseFields(PairMatch.Pairs pairs) implements WorkRounds.Work<PairMatch> {
    @Override
    public int count() {
      return pairs.count();
    }

    @Override
    public ForkJoin.Indexed<PairMatch> start(ImageCache cache) {
      ForkJoin.Indexed<PairMatch> register = pairs.start(cache);
      return i -> {
        PairMatch match = register.make(i);
        if (!(match.fixedToMoving() instanceof DisplacementField field)) {
          return match;
        }
        LargeGrid fine = LargeGrid.of(field.grid());
        Grid nodes = Linking.lattice(fine, Distortions.MOST_NODES);
        DisplacementField coarse =
            Filters.gaussian(
                    field, nodes.meanSpacing() / field.grid().meanSpacing() / 2, Workers.SERIAL)
                .on(nodes, Workers.SERIAL);
        return new PairMatch(coarse, match.significance(), match.beyondChance(), match.doubts());
      };
    }
  }

  /**
   * Puts the middle of each smaller group's first section on that of the nearest placed one, or
   * else as the start has the two.
   */
  private static List<AffineTransform> gathered(
      List<AffineTransform> solved,
      Components components,
      Sections sections,
      List<AffineTransform> start) {
    List<List<Integer>> groups = components.members();
    List<AffineTransform> poses = new ArrayList<>(solved);
    IntFunction<double[]> middle =
        i ->
            poses
                .get(i)
                .apply(
                    sections
                        .grids()
                        .get(i)
                        .indexToPhysical()
                        .apply(sections.grids().get(i).region().centre()));
    for (List<Integer> group : groups.subList(1, groups.size())) {
      int nearest =
          Collections.min(
              groups.getFirst(),
              Comparator.comparingInt(other -> Math.abs(other - group.getFirst())));
      int first = group.getFirst();
      AffineTransform shift =
          start.isEmpty()
              ? AffineTransform.translation(
                  Vectors.minus(middle.apply(nearest), middle.apply(first)))
              : poses
                  .get(first)
                  .inverse()
                  .then(start.get(first))
                  .then(start.get(nearest).inverse())
                  .then(poses.get(nearest));
      group.forEach(i -> poses.set(i, poses.get(i).then(shift)));
    }
    // The first section of the largest group is to stay exactly as it is.
    AffineTransform back = poses.get(groups.getFirst().getFirst()).inverse();
    poses.replaceAll(pose -> pose.then(back));
    return poses;
  }

  /** The pixels that hold every section, on the lattice of the first one. */
  private static LargeGrid around(List<AffineTransform> poses, Sections sections)
      throws InputException {
    AffineTransform toIndex = sections.grids().getFirst().indexToPhysical().inverse();
    var across = new DoubleSummaryStatistics();
    var down = new DoubleSummaryStatistics();
    double widest = 0;
    for (int i = 0; i < poses.size(); i++) {
      LargeGrid grid = sections.grids().get(i);
      AffineTransform placed = grid.indexToPhysical().then(poses.get(i)).then(toIndex);
      for (int corner = 0; corner < 4; corner++) {
        double[] at =
            placed.apply(
                corner % 2 * (grid.region().length(0) - 1),
                corner / 2 * (grid.region().length(1) - 1));
        across.accept(Math.rint(at[0]));
        down.accept(Math.rint(at[1]));
      }
      widest = Math.max(widest, Math.max(grid.region().length(0), grid.region().length(1)));
    }
    double[] lengths = {across.getMax() - across.getMin() + 1, down.getMax() - down.getMin() + 1};
    if (Math.max(lengths[0], lengths[1]) > WIDEST * widest) {
      throw new InputException(
          Path.of(sections.members().getFirst().name()),
          "it and the other sections lie too far apart",
          "check that their files state the right pixel size");
    }
    return new LargeGrid(
        Region.of((int) lengths[0], (int) lengths[1]),
        AffineTransform.translation(across.getMin(), down.getMin()).then(toIndex.inverse()));
  }

  private static Doubt doubt(PoseVerdict.Flaw flaw) {
    Remedy look = Remedy.of("look at the cuts in the report");
    return switch (flaw) {
      case LOOSE ->
          Doubt.of(
              "No link joins it to the largest part of the stack, so it was only centred, or left"
                  + " where it was put. It may be torn, empty or foreign.",
              Remedy.of("check that the names give the order of the sections"));
      case DISPUTED, MISFIT -> Doubt.of("Its neighbours disagree on where it lies.", look);
      case WEAK -> Doubt.of("Only faint matches hold it. It may be torn or foreign.", look);
    };
  }
}
