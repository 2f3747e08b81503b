package org.isophase.registration.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Verdict;
import org.isophase.tensor.Statistics;
import org.jspecify.annotations.NonNull;

/** The verdict on each image of a graph: whether links that can be trusted hold it to the rest. */
public final class PoseVerdict {
  /** A misfit of up to this many times the ties' own errors is noise. */
  private static final double BEYOND_NOISE = 4;

  /** So many images are named in a reason. */
  private static final int NAMED = 5;

  private final int count;
  private final Map<Integer, Flaw> flaws = new TreeMap<>();

  /** Why an image is doubtful, the gravest reason first. */
  public enum Flaw {
    /** No link joins it to the largest group. */
    LOOSE,
    /** Its links contradict each other, and too few remain to tell which is right. */
    DISPUTED,
    /** Its links are imprecise, or it hangs on one that chance might explain. */
    WEAK,
    /** No pose of the model fits the ties of one of its links. */
    MISFIT
  }

  /**
   * Judges every image.
   *
   * @param mismatches pairs that should match where the poses put them, and do not
   * @param greatestError a link with a larger standard error holds no image
   * @param greatestMisfit what a link's typical tie may be missed by
   */
  public PoseVerdict(
      PoseGraph<? extends @NonNull Link> graph,
      List<? extends @NonNull Link> mismatches,
      double greatestError,
      double greatestMisfit) {
    count = graph.poses().size();
    List<Integer> main = graph.components().members().getFirst();
    Set<Integer> placed = main.size() > 1 ? new HashSet<>(main) : Set.of();
    flagAllBut(placed, Flaw.LOOSE);
    flagDisputes(graph, mismatches, placed);
    MinimumCut.images(graph, placed).forEach(image -> flaws.putIfAbsent(image, Flaw.DISPUTED));
    List<? extends @NonNull Link> trusted =
        graph.trusted().stream().filter(link -> link.error() < greatestError).toList();
    flagAllBut(largest(Components.of(count, trusted), placed), Flaw.WEAK);
    for (Link link : graph.kept()) {
      double noise = BEYOND_NOISE * Statistics.median(link.ties(), Tie::error);
      if (graph.misfit(link) > Math.max(greatestMisfit, noise)) {
        flaws.putIfAbsent(link.from(), Flaw.MISFIT);
        flaws.putIfAbsent(link.to(), Flaw.MISFIT);
      }
    }
  }

  /** What speaks against an image, if anything does. */
  public Optional<Flaw> flaw(int image) {
    return Optional.ofNullable(flaws.get(image));
  }

  /** The verdict on one image, in a job's words for each flaw. */
  public Verdict of(int image, Function<Flaw, Doubt> words) {
    return Verdict.of(flaw(image).map(words).stream().toList());
  }

  /** One doubt for each finding among the verdicts on many images, led by the names it concerns. */
  public static Verdict ofAll(List<String> names, List<Verdict> verdicts) {
    Map<String, Doubt> doubts = new LinkedHashMap<>();
    Map<String, List<String>> concerned = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      for (Doubt doubt : verdicts.get(i).doubts()) {
        doubts.putIfAbsent(doubt.finding(), doubt);
        concerned.computeIfAbsent(doubt.finding(), _ -> new ArrayList<>()).add(names.get(i));
      }
    }
    return Verdict.of(
        doubts.values().stream()
            .map(
                doubt -> doubt.prefixed(listed(concerned.getOrDefault(doubt.finding(), List.of()))))
            .toList(),
        Evidence.NONE);
  }

  private static String listed(List<String> names) {
    return (names.size() > 1 ? "Each of " : "")
        + String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
        + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more: " : ": ");
  }

  /**
   * Within the core, which loops hold together, a refuted link is outvoted. A branch hangs on
   * single links, and any of them may be the false one.
   */
  private void flagDisputes(
      PoseGraph<? extends @NonNull Link> graph,
      List<? extends @NonNull Link> mismatches,
      Set<Integer> placed) {
    Components loops = Components.of(count, Components.onLoops(count, graph.kept()));
    Set<Integer> core = largest(loops, placed);
    Components branches =
        Components.of(
            count,
            graph.kept().stream()
                .filter(link -> !core.contains(link.from()) && !core.contains(link.to()))
                .toList());
    Set<Integer> disputed = new HashSet<>();
    Stream.<Link>concat(graph.dropped().stream(), mismatches.stream())
        .filter(link -> placed.contains(link.from()) && placed.contains(link.to()))
        .filter(link -> !loops.areJoined(link.from(), link.to()))
        .forEach(
            link -> disputed.addAll(List.of(branches.of(link.from()), branches.of(link.to()))));
    for (int image : placed) {
      if (!core.contains(image) && disputed.contains(branches.of(image))) {
        flaws.putIfAbsent(image, Flaw.DISPUTED);
      }
    }
  }

  /** The largest group among some images; none if every image is alone. */
  private static Set<Integer> largest(Components groups, Set<Integer> among) {
    return groups.members().stream()
        .filter(group -> group.size() > 1 && among.contains(group.getFirst()))
        .findFirst()
        .<Set<Integer>>map(HashSet::new)
        .orElse(Set.of());
  }

  private void flagAllBut(Set<Integer> good, Flaw flaw) {
    IntStream.range(0, count)
        .filter(image -> !good.contains(image))
        .forEach(image -> flaws.putIfAbsent(image, flaw));
  }
}
