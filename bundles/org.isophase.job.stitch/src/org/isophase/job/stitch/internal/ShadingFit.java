package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.SparseLeastSquares;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Estimates shading from the overlaps. There two tiles show the same scene at different places of
 * the camera, so the ratio of their values is free of the specimen, however few the tiles are.
 */
final class ShadingFit {
  /** The smooth field's terms, in coordinates from −1 to 1. Round shapes are expected most. */
  private static final List<Term> TERMS = terms();

  /** The expected spread of the logarithms of the tiles' gains. */
  private static final double GAIN = 0.05;

  /** What is expected to remain between two cells, as a share of their value. */
  private static final double CELL_ERROR = 0.01;

  /** The camera's dark level is sought among these shares of the darkest cells' value. */
  private static final double[] DARK_SHARES = {0, 0.5, 0.8, 0.95};

  /** Each part of a correction is made only if it leaves at most this share of the mismatch. */
  private static final double WORTHWHILE = 0.8;

  private static final int REWEIGHTINGS = 3;

  /** The field is stored on so many points each way. */
  private static final int NODES = 65;

  private final List<Tile> tiles;
  private final List<TileLink> links;
  private final int channel;
  private final double[] levels;

  /** Tiles of several sizes come from no one camera, and get only a gain. */
  private final int terms;

  private record Term(DoubleBinaryOperator shape, double deviation) {}

  private ShadingFit(List<Tile> tiles, List<TileLink> links, int channel) {
    this.tiles = tiles;
    this.links = links;
    this.channel = channel;
    int[] size = tiles.getFirst().size();
    terms =
        tiles.stream().allMatch(t -> Arrays.equals(t.size(), 0, 2, size, 0, 2)) ? TERMS.size() : 0;
    levels =
        links.stream()
            .flatMap(link -> link.cells().stream())
            .mapToDouble(cell -> Math.min(cell.inA()[channel], cell.inB()[channel]))
            .filter(level -> level > 0)
            .sorted()
            .toArray();
  }

  /** The shading of so many channels. */
  static List<Shading> of(List<Tile> tiles, List<TileLink> links, int channels, Workers workers) {
    return workers.map(channels, channel -> new ShadingFit(tiles, links, channel).best(workers));
  }

  /** The least correction that explains the overlaps about as well as any. */
  private Shading best(Workers workers) {
    Shading none = Shading.none(tiles.size());
    if (levels.length == 0) {
      return none;
    }
    List<Shading> fits =
        workers.map(
            DARK_SHARES.length, k -> fit(DARK_SHARES[k] * levels[levels.length / 100], true, true));
    List<Double> mismatches = workers.map(fits.size(), k -> mismatch(fits.get(k)));
    int chosen = 0;
    for (int k = 1; k < fits.size(); k++) {
      chosen =
          mismatches.get(k) < (chosen == 0 ? WORTHWHILE : 1) * mismatches.get(chosen) ? k : chosen;
    }
    Shading full = fits.get(chosen);
    double enough = mismatches.get(chosen) / WORTHWHILE;
    if (!(mismatch(none) > enough)) {
      return none;
    }
    return workers.map(2, k -> fit(full.dark(), k == 0, k == 1)).stream()
        .filter(simpler -> mismatch(simpler) <= enough)
        .findFirst()
        .orElse(full);
  }

  /** The mean difference that a correction leaves between two tiles' cells. */
  private double mismatch(Shading shading) {
    var sizes = new DoubleSummaryStatistics();
    for (TileLink link : links) {
      double[] offset = link.offset();
      for (TileLink.Cell cell : link.cells()) {
        double a = scene(shading, link.from(), cell.at(), cell.inA());
        double b = scene(shading, link.to(), Vectors.minus(cell.at(), offset), cell.inB());
        if (Double.isFinite(a - b)) {
          sizes.accept(Math.abs(a - b));
        }
      }
    }
    return sizes.getAverage();
  }

  private double scene(Shading shading, int tile, double[] at, float[] stored) {
    double light = shading.gains()[tile] + shading.at(at[0], at[1], tiles.get(tile).size());
    return (stored[channel] - shading.dark()) * Math.exp(-light);
  }

  /** For a dark level, the tiles' gains, or the field, or both. */
  private Shading fit(double dark, boolean gains, boolean field) {
    int count = tiles.size();
    double typical = levels[levels.length / 2] - dark;
    double[] found = new double[count + terms];
    for (int round = 0; round < REWEIGHTINGS; round++) {
      var problem = new SparseLeastSquares(found.length);
      for (TileLink link : links) {
        int[] unknowns =
            IntStream.concat(
                    IntStream.of(link.from(), link.to()), IntStream.range(count, found.length))
                .toArray();
        SparseLeastSquares.Block block = problem.block(unknowns);
        double[] offset = link.offset();
        for (TileLink.Cell cell : link.cells()) {
          double[] other = Vectors.minus(cell.at(), offset);
          double a = cell.inA()[channel] - dark;
          double b = cell.inB()[channel] - dark;
          if (a > 0 && b > 0) {
            double[] factors = factors(cell.at(), other, gains, field);
            double residual = Math.log(a / b);
            double ratio = residual;
            for (int i = 0; i < unknowns.length; i++) {
              residual -= factors[i] * found[unknowns[i]];
            }
            // The ratio of two dim cells is mostly noise.
            double error = CELL_ERROR * Math.max(1, typical / Math.min(a, b));
            double trust = round == 0 ? 1 : Statistics.cauchyWeight(residual, 2 * error);
            block.add(factors, ratio, trust / (error * error));
          }
        }
        block.close();
      }
      for (int i = 0; i < found.length; i++) {
        problem.prior(i, i < count ? GAIN : TERMS.get(i - count).deviation);
      }
      found = problem.solve();
    }
    return new Shading(dark, Arrays.copyOf(found, count), field(found), NODES);
  }

  private double[] factors(double[] inA, double[] inB, boolean gains, boolean field) {
    int[] size = tiles.getFirst().size();
    double[] factors = new double[2 + terms];
    factors[0] = gains ? 1 : 0;
    factors[1] = -factors[0];
    for (int i = 0; field && i < terms; i++) {
      DoubleBinaryOperator shape = TERMS.get(i).shape;
      factors[2 + i] =
          shape.applyAsDouble(centred(inA[0], size[0]), centred(inA[1], size[1]))
              - shape.applyAsDouble(centred(inB[0], size[0]), centred(inB[1], size[1]));
    }
    return factors;
  }

  /** The sum of the terms, with a mean of 0 so that the tiles keep their mean brightness. */
  private float[] field(double[] found) {
    float[] field = new float[NODES * NODES];
    double sum = 0;
    for (int node = 0; node < field.length; node++) {
      double x = centred(node % NODES, NODES);
      double y = centred(node / NODES, NODES);
      for (int i = 0; i < terms; i++) {
        field[node] += (float) (found[tiles.size() + i] * TERMS.get(i).shape.applyAsDouble(x, y));
      }
      sum += field[node];
    }
    for (int node = 0; node < field.length; node++) {
      field[node] -= (float) (sum / field.length);
    }
    return field;
  }

  private static double centred(double index, int length) {
    return 2 * index / (length - 1) - 1;
  }

  private static List<Term> terms() {
    return List.of(
        new Term((x, y) -> x * x + y * y, 0.5),
        new Term((x, y) -> (x * x + y * y) * (x * x + y * y), 0.05),
        new Term((x, _) -> x, 0.3),
        new Term((_, y) -> y, 0.3),
        new Term((x, y) -> x * y, 0.1),
        new Term((x, y) -> x * x - y * y, 0.05),
        new Term((x, y) -> x * (x * x + y * y), 0.03),
        new Term((x, y) -> y * (x * x + y * y), 0.03),
        new Term((x, y) -> x * y * y, 0.01),
        new Term((x, y) -> x * x * y, 0.01),
        new Term((x, y) -> x * x * y * y, 0.01),
        new Term((x, y) -> x * x * x * y, 0.01),
        new Term((x, y) -> x * y * y * y, 0.01));
  }
}
