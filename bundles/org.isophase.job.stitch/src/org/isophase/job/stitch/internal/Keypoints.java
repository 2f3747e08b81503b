package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.image.Filters;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/**
 * Finds the tiles that probably overlap, in a time that grows with their number. The surroundings
 * of each tile's strongest blobs are hashed, and blobs that look alike vote for a shift between
 * their tiles. Tiles are neither turned nor scaled, so the surroundings are compared as they are.
 */
final class Keypoints {
  /** The pixels of a thumbnail. */
  private static final int CELLS = 1 << 16;

  /** A blob's surroundings are sampled at so many points each way, so many cells apart. */
  private static final int SIDE = 5;

  private static final double PITCH = 2.5;

  private static final int MARGIN = 6;

  /** Each of so many parts of a tile, each way, gives at most one bright and one dark blob. */
  private static final int PARTS = 12;

  /** Hashing by the signs of random projections (Charikar, 2002), in so many tables. */
  private static final int TABLES = 10;

  /** A blob is compared with at most so many that have its hash. */
  private static final int BUCKET = 24;

  private static final double ALIKE = 0.85;

  /** A pair of tiles needs so many votes for one shift, give or take so many cells. */
  private static final int LEAST_VOTES = 2;

  private static final double AGREEMENT = 1.5;

  private record Blob(int tile, double[] at, float[] look) {
    double correlation(Blob other) {
      return Kernels.dot(look, 0, other.look, 0, look.length);
    }
  }

  private record Candidate(TileLink.Request request, long votes) {}

  private Keypoints() {}

  /** Pairs of tiles with a guess of their offset, the likeliest first. */
  static List<TileLink.Request> pairs(List<Tile> tiles, TileCache cache, Monitor monitor)
      throws InputException {
    int[] size = tiles.getFirst().size();
    int[] flat = TileDetail.binFor(new int[] {size[0], size[1], 1}, CELLS);
    List<Blob> blobs =
        ForkJoin.map(
                tiles.size(),
                monitor,
                "finding the layout",
                i -> blobs(i, cache.get(tiles.get(i)), flat))
            .stream()
            .flatMap(List::stream)
            .toList();
    List<int[]> tables =
        monitor.workers().map(TABLES, table -> partners(blobs, table, Correlator.STILL * size[0]));
    Map<Long, List<TileLink.Request>> votes = new TreeMap<>();
    for (int i = 0; i < blobs.size(); i++) {
      Blob a = blobs.get(i);
      Blob b = a;
      for (int[] partners : tables) {
        if (partners[i] > i
            && (b == a || a.correlation(blobs.get(partners[i])) > a.correlation(b))) {
          b = blobs.get(partners[i]);
        }
      }
      var vote = new TileLink.Request(a.tile, b.tile, Vectors.minus(a.at, b.at), false);
      if (b != a) {
        votes.computeIfAbsent(vote.key(), _ -> new ArrayList<>()).add(vote);
      }
    }
    return votes.values().stream()
        .filter(own -> own.size() >= LEAST_VOTES)
        .map(own -> winner(own, AGREEMENT * flat[0]))
        .filter(candidate -> candidate.votes >= LEAST_VOTES)
        .sorted(Comparator.comparingLong(candidate -> -candidate.votes))
        .map(Candidate::request)
        .toList();
  }

  private static Candidate winner(List<TileLink.Request> votes, double tolerance) {
    return votes.stream()
        .limit(PARTS * PARTS)
        .map(
            vote ->
                new Candidate(
                    vote,
                    votes.stream()
                        .filter(other -> Vectors.distance(vote.guess(), other.guess()) < tolerance)
                        .count()))
        .max(Comparator.comparingLong(Candidate::votes))
        .orElseThrow();
  }

  /** For each blob, the most alike later one that has its hash in one table; 0 if none is alike. */
  private static int[] partners(List<Blob> blobs, int table, double still) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(blobs.size());
    var random = new Random(table);
    float[] directions = new float[bits * SIDE * SIDE];
    for (int i = 0; i < directions.length; i++) {
      directions[i] = (float) random.nextGaussian();
    }
    long[] sorted = new long[blobs.size()];
    for (int i = 0; i < sorted.length; i++) {
      long hash = 0;
      for (int bit = 0; bit < bits; bit++) {
        hash =
            2 * hash
                + (Kernels.dot(blobs.get(i).look, 0, directions, bit * SIDE * SIDE, SIDE * SIDE) > 0
                    ? 1
                    : 0);
      }
      sorted[i] = hash << Integer.SIZE | i;
    }
    Arrays.sort(sorted);
    int[] partners = new int[sorted.length];
    for (int i = 0; i < sorted.length; i++) {
      Blob a = blobs.get((int) sorted[i]);
      double best = ALIKE;
      for (int j = i + 1;
          j < Math.min(sorted.length, i + BUCKET) && (sorted[i] ^ sorted[j]) >> Integer.SIZE == 0;
          j++) {
        Blob b = blobs.get((int) sorted[j]);
        // What two tiles show at the same place is the camera's.
        if (a.tile != b.tile && a.correlation(b) > best && Vectors.distance(a.at, b.at) > still) {
          best = a.correlation(b);
          partners[(int) sorted[i]] = (int) sorted[j];
        }
      }
    }
    return partners;
  }

  /** The blobs of a tile; of a volume, those of its projection. */
  private static List<Blob> blobs(int tile, Pixels pixels, int[] flat) {
    int[] bin = {flat[0], flat[1], pixels.tile().size()[2]};
    if (IntStream.range(0, 2).anyMatch(k -> pixels.tile().size()[k] / bin[k] <= 2 * MARGIN)) {
      return List.of();
    }
    ScalarImage image =
        Filters.gaussian(
            TileDetail.of(pixels, pixels.tile().box(), bin, TileDetail.Band.FINE).image(),
            1,
            Workers.SERIAL);
    float[] values = image.values();
    int width = image.grid().shape().length(0);
    List<Blob> blobs = new ArrayList<>();
    for (Region part :
        Region.of(image.grid().shape()).grown(-MARGIN, -MARGIN).split(PARTS, PARTS)) {
      for (int sign = -1; sign <= 1; sign += 2) {
        int best = -1;
        for (int y = part.start(1); y < part.end(1); y++) {
          for (int i = y * width + part.start(0); i < y * width + part.end(0); i++) {
            if (sign * values[i] > (best < 0 ? 0 : sign * values[best])
                && isExtreme(values, i, width, sign)) {
              best = i;
            }
          }
        }
        if (best >= 0) {
          double x = best % width + vertex(values, best, 1);
          double y = best / width + vertex(values, best, width);
          blobs.add(
              new Blob(tile, new double[] {x * bin[0], y * bin[1], 0}, look(values, width, x, y)));
        }
      }
    }
    return blobs;
  }

  private static boolean isExtreme(float[] values, int i, int width, int sign) {
    float own = sign * values[i];
    return own > sign * values[i - 1]
        && own > sign * values[i + 1]
        && own > sign * values[i - width]
        && own > sign * values[i + width];
  }

  private static double vertex(float[] values, int i, int step) {
    return (values[i + step] - values[i - step])
        / (2.0 * (2 * values[i] - values[i - step] - values[i + step]));
  }

  /**
   * The surroundings of a point, less what any blob has: the mean of each ring. Its length is 1.
   */
  private static float[] look(float[] values, int width, double x, double y) {
    float[] look = new float[SIDE * SIDE];
    int[] rings = new int[look.length];
    float[] sums = new float[look.length];
    int[] counts = new int[look.length];
    for (int k = 0; k < look.length; k++) {
      int across = k % SIDE - SIDE / 2;
      int down = k / SIDE - SIDE / 2;
      double u = x + PITCH * across;
      double v = y + PITCH * down;
      int i = (int) v * width + (int) u;
      double above = values[i] + (u - (int) u) * (values[i + 1] - values[i]);
      double below =
          values[i + width] + (u - (int) u) * (values[i + width + 1] - values[i + width]);
      look[k] = (float) (above + (v - (int) v) * (below - above));
      rings[k] = across * across + down * down;
      sums[rings[k]] += look[k];
      counts[rings[k]]++;
    }
    for (int k = 0; k < look.length; k++) {
      look[k] -= sums[rings[k]] / counts[rings[k]];
    }
    float length = (float) Math.sqrt(Kernels.dot(look, 0, look, 0, look.length)) + Float.MIN_NORMAL;
    for (int k = 0; k < look.length; k++) {
      look[k] /= length;
    }
    return look;
  }
}
