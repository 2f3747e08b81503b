package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;

/** The verdict on each tile: whether links that can be trusted hold it to the rest. */
final class Assessment {
  /** A seam whose sides lie further apart, in pixels, shows as a double image. */
  private static final double VISIBLE = 1.5;

  /** Unless the patches' own errors, times this, explain it. */
  private static final double BEYOND_NOISE = 4;

  /** A link with a larger standard error may be a pixel off. */
  private static final double VAGUE = 0.2;

  /** So many tiles are named in a reason. */
  private static final int NAMED = 5;

  private final List<Tile> tiles;
  private final Map<Integer, Flaw> flaws = new TreeMap<>();

  /** Why a tile is doubtful, the gravest reason first. */
  enum Flaw {
    LOOSE(
        "No overlap ties it to the rest, so it was placed by its neighbours' pattern.",
        Remedy.of("if it is not empty, match on another channel")
            .with("channel")
            .or("give positions")),
    DISPUTED(
        "Its overlaps contradict each other, and too few remain to tell which is right.",
        Remedy.of("look at the seams in the report")),
    WEAK("Only faint matches hold it.", Remedy.of("look at the seams in the report")),
    MISFIT(
        "No position closes its seams: it is distorted, or the specimen moved.",
        Remedy.of("correct the lens's distortion first"));

    private final String finding;
    private final Remedy remedy;

    Flaw(String finding, Remedy remedy) {
      this.finding = finding;
      this.remedy = remedy;
    }

    String finding() {
      return finding;
    }
  }

  Assessment(List<Tile> tiles, Layout.Found found) {
    this.tiles = tiles;
    Solution solution = found.solution();
    List<Link> looped = Groups.onLoops(tiles.size(), solution.kept());
    List<Integer> main = solution.groups().members().getFirst();
    Set<Integer> placed = main.size() > 1 ? new HashSet<>(main) : Set.of();
    flagAllBut(placed, Flaw.LOOSE);
    flagDisputes(found, Groups.of(tiles.size(), looped), placed);
    Deadlock.tiles(solution, placed).forEach(tile -> flaws.putIfAbsent(tile, Flaw.DISPUTED));
    List<Link> trusted = solution.trusted().stream().filter(link -> link.error() < VAGUE).toList();
    flagAllBut(largest(Groups.of(tiles.size(), trusted), placed), Flaw.WEAK);
    for (Link link : solution.kept()) {
      double noise = BEYOND_NOISE * Statistics.median(link.ties(), Link.Tie::error);
      if (solution.misfit(link) > Math.max(VISIBLE, noise)) {
        flaws.putIfAbsent(link.a(), Flaw.MISFIT);
        flaws.putIfAbsent(link.b(), Flaw.MISFIT);
      }
    }
  }

  Optional<Flaw> flaw(int tile) {
    return Optional.ofNullable(flaws.get(tile));
  }

  String word(int tile) {
    return flaws.containsKey(tile) ? "doubtful" : "aligned";
  }

  int doubtful() {
    return flaws.size();
  }

  /** One doubt for each kind of flaw. */
  Verdict verdict() {
    List<Doubt> doubts = new ArrayList<>();
    for (Flaw flaw : Flaw.values()) {
      List<String> names =
          flaws.entrySet().stream()
              .filter(entry -> entry.getValue() == flaw)
              .map(entry -> tiles.get(entry.getKey()).name())
              .toList();
      if (!names.isEmpty()) {
        String more = names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "";
        doubts.add(
            Doubt.of(flaw.finding, flaw.remedy)
                .prefixed(
                    (names.size() > 1 ? "Each of " : "")
                        + String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
                        + more
                        + ": "));
      }
    }
    return Verdict.of(doubts, Evidence.NONE);
  }

  /**
   * Within the core, which loops hold together, a refuted link is outvoted. A branch hangs on
   * single links, and any of them may be the false one.
   */
  private void flagDisputes(Layout.Found found, Groups loops, Set<Integer> placed) {
    Set<Integer> core = largest(loops, placed);
    Groups branches =
        Groups.of(
            tiles.size(),
            found.solution().kept().stream()
                .filter(link -> !core.contains(link.a()) && !core.contains(link.b()))
                .toList());
    Set<Integer> disputed = new HashSet<>();
    Stream.concat(
            found.solution().dropped().stream(), found.failed().stream().filter(Link::contradicts))
        .filter(link -> placed.contains(link.a()) && placed.contains(link.b()))
        .filter(link -> !loops.areJoined(link.a(), link.b()))
        .forEach(link -> disputed.addAll(List.of(branches.of(link.a()), branches.of(link.b()))));
    for (int tile : placed) {
      if (!core.contains(tile) && disputed.contains(branches.of(tile))) {
        flaws.putIfAbsent(tile, Flaw.DISPUTED);
      }
    }
  }

  /** The largest group among some tiles; none if every tile is alone. */
  private static Set<Integer> largest(Groups groups, Set<Integer> among) {
    return groups.members().stream()
        .filter(group -> group.size() > 1 && among.contains(group.getFirst()))
        .findFirst()
        .<Set<Integer>>map(HashSet::new)
        .orElse(Set.of());
  }

  private void flagAllBut(Set<Integer> good, Flaw flaw) {
    IntStream.range(0, tiles.size())
        .filter(tile -> !good.contains(tile))
        .forEach(tile -> flaws.putIfAbsent(tile, flaw));
  }
}
