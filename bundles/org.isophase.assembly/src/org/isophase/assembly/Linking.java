package org.isophase.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.PointPairs;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.registration.graph.Components;
import org.isophase.registration.graph.Link;
import org.isophase.registration.graph.Pose;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.registration.graph.PoseModel;
import org.isophase.registration.graph.PoseVerdict;
import org.isophase.registration.graph.SpanningTree;
import org.isophase.registration.graph.Tie;
import org.isophase.registration.search.Poses;
import org.isophase.results.Json;

/** Registers pairs of whole images round by round, and solves the poses of all after each round. */
public final class Linking {
  /** The graph counts in units of which so many span the first member. */
  private static final double ACROSS = 512;

  /** Ties lie on a lattice of so many points each way. */
  private static final int LATTICE = 6;

  /** The standard error of an aligned link, in those units, and of a doubtful one. */
  private static final double ERROR = 0.1;

  private static final double DOUBTFUL_ERROR = 0.2;

  private final List<Piece> members;
  private final Model model;
  private final boolean mirroring;
  private final double tolerance;
  private final WorkRounds rounds;
  private final ImageCache cache;
  private final List<Grid> extents = new ArrayList<>();
  private final AffineTransform toUnits;
  private final Map<Pair, Edge> edges = new LinkedHashMap<>();
  private PoseGraph<Edge> graph;
  private List<AffineTransform> given = List.of();

  /** Two members, by their numbers. */
  public record Pair(int from, int to) {}

  /** A pair's registration as a link. */
  public record Edge(int from, int to, List<Tie> ties, PairMatch match) implements Link {
    @Override
    public double score() {
      return Math.max(1, match.significance());
    }

    @Override
    public boolean isSure() {
      return match.isAligned();
    }
  }

  /**
   * Members with no links yet.
   *
   * @param grids of the members
   * @param model a linear one
   * @param mirroring whether a picture may lie face down
   * @param tolerance the share of the first member's width by which links may disagree
   */
  public Linking(
      List<Piece> members,
      List<LargeGrid> grids,
      Model model,
      boolean mirroring,
      double tolerance,
      WorkRounds rounds,
      ImageCache cache) {
    this.members = members;
    this.model = model;
    this.mirroring = mirroring;
    this.tolerance = ACROSS * tolerance;
    this.rounds = rounds;
    this.cache = cache;
    for (LargeGrid grid : grids) {
      extents.add(lattice(grid, LATTICE));
    }
    toUnits =
        Poses.scaling(
            extents.getFirst().dimension(), ACROSS / (LATTICE * extents.getFirst().meanSpacing()));
    graph = solved();
  }

  /** A grid of so many voxels each way over the same field of view as another. */
  public static Grid lattice(LargeGrid grid, int count) {
    int n = grid.dimension();
    double[] factors =
        IntStream.range(0, n).mapToDouble(k -> (double) grid.region().length(k) / count).toArray();
    AffineTransform cells =
        AffineTransform.scaling(factors)
            .taking(Region.between(n, _ -> 0, _ -> count).centre(), grid.region().centre());
    return new Grid(
        Region.between(n, _ -> 0, _ -> count).shape(), cells.then(grid.indexToPhysical()));
  }

  /** From now on matches only near these poses in a shared space, unless the list is empty. */
  public void keepNear(List<AffineTransform> poses) {
    given = List.copyOf(poses);
  }

  /** Registers those of some pairs that are new, from where the links so far put them. */
  public void add(List<Pair> wanted, Monitor monitor) throws InputException {
    List<Pair> pairs = wanted.stream().distinct().filter(pair -> !edges.containsKey(pair)).toList();
    Components groups = graph.components();
    Components sure = Components.of(members.size(), graph.trusted());
    List<PairMatch.Request> requests = new ArrayList<>();
    for (Pair pair : pairs) {
      List<Transform> guesses =
          groups.areJoined(pair.from, pair.to)
              ? List.of(between(pair.from, pair.to))
              : given.isEmpty()
                  ? List.of()
                  : List.of(given.get(pair.from).then(given.get(pair.to).inverse()));
      requests.add(
          new PairMatch.Request(
              members.get(pair.from),
              members.get(pair.to),
              guesses,
              given.isEmpty() && !sure.areJoined(pair.from, pair.to)));
    }
    List<PairMatch> matches =
        rounds.map(
            new PairMatch.Pairs(List.copyOf(requests), model, mirroring),
            PairMatch.class,
            1,
            cache,
            monitor,
            "matching pairs");
    for (int i = 0; i < pairs.size(); i++) {
      Pair pair = pairs.get(i);
      edges.put(pair, new Edge(pair.from, pair.to, ties(pair, matches.get(i)), matches.get(i)));
    }
    graph = solved();
  }

  /** The solution, in units of its own. */
  public PoseGraph<Edge> graph() {
    return graph;
  }

  /** Every pair that was registered, whether it matched or not. */
  public List<Edge> edges() {
    return List.copyOf(edges.values());
  }

  /** Takes the points of one member to those of another, as all links have it. */
  public AffineTransform between(int from, int to) {
    return physical(graph.poses().get(from)).then(physical(graph.poses().get(to)).inverse());
  }

  /**
   * The poses in a narrower model that fit the kept links. Each takes a member to a shared space.
   */
  public List<AffineTransform> poses(Model narrower) {
    int n = toUnits.dimension();
    List<Pose> start = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      AffineTransform pose = graph.poses().get(i).affine().withDimension(n);
      List<double[]> corners = extents.get(i).moved(toUnits).corners();
      // A rigid fit never mirrors, so a member that lies face down is turned over first.
      AffineTransform face =
          AffineTransform.scaling(Math.signum(pose.determinant())).withDimension(n);
      var points =
          PointPairs.of(
              corners.stream().map(face::apply).toList(),
              corners.stream().map(pose::apply).toList());
      AffineTransform still = AffineTransform.identity(n);
      start.add(
          Pose.of(
              face.then(
                  narrower == Model.TRANSLATION
                      ? points.fitTranslation(still)
                      : points.fitRigid(still))));
    }
    return PoseModel.linear(narrower, n)
        .fit(start, graph.kept(), link -> Math.pow(link.error(), -2))
        .stream()
        .map(this::physical)
        .toList();
  }

  /** The verdict on each member. A doubtful link holds one if a loop confirms it. */
  public PoseVerdict verdict() {
    return new PoseVerdict(graph, List.of(), Double.POSITIVE_INFINITY, tolerance);
  }

  /** Each pair for {@code result.json}; a residual is in the members' unit of length. */
  public List<Json> json() {
    Set<Edge> kept = new HashSet<>(graph.kept());
    return edges.values().stream()
        .map(
            edge ->
                new Json()
                    .put("from", members.get(edge.from).name())
                    .put("to", members.get(edge.to).name())
                    .put("kept", kept.contains(edge))
                    .put("score", Math.rint(10 * edge.match.significance()) / 10)
                    .put(
                        "residual",
                        edge.isMatch() ? graph.residual(edge) / toUnits.linear(0, 0) : Double.NaN)
                    .putTexts("reasons", edge.match.doubts()))
        .toList();
  }

  private AffineTransform physical(Pose pose) {
    return toUnits.then(pose.affine().withDimension(toUnits.dimension())).then(toUnits.inverse());
  }

  private PoseGraph<Edge> solved() {
    List<Edge> all = edges();
    List<Pose> start =
        SpanningTree.poses(
            members.size(),
            all,
            edge -> toUnits.inverse().then(edge.match.linear()).then(toUnits),
            tolerance);
    return PoseGraph.solve(start, all, PoseModel.linear(model, toUnits.dimension()), tolerance);
  }

  /** The points of a lattice that both members show; all of them if that is only a few. */
  private List<Tie> ties(Pair pair, PairMatch match) {
    if (!match.isPlausible()) {
      return List.of();
    }
    Grid grid = extents.get(pair.from);
    AffineTransform transform = match.linear();
    List<double[]> all = IntStream.range(0, grid.shape().size()).mapToObj(grid::point).toList();
    List<double[]> shared =
        all.stream()
            .filter(point -> extents.get(pair.to).contains(transform.apply(point)))
            .toList();
    List<double[]> points = shared.size() > all.size() / 3 ? shared : all;
    double error = (match.isAligned() ? ERROR : DOUBTFUL_ERROR) * Math.sqrt(points.size());
    return points.stream()
        .map(
            point ->
                new Tie(
                    Arrays.copyOf(toUnits.apply(point), Pose.AXES),
                    Arrays.copyOf(toUnits.apply(transform.apply(point)), Pose.AXES),
                    error))
        .toList();
  }
}
