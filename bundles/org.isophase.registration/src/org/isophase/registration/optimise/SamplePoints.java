package org.isophase.registration.optimise;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * Seeded points between the voxels of the fixed image, most of them on edges, where a motion shows.
 *
 * @param offsets three coordinates for each point, measured from the centre
 * @param radius the root mean square distance from the centre
 */
public record SamplePoints(float[] offsets, float[] values, double[] centre, double radius) {
  /** Points looked at for each one kept. */
  private static final int CHOICE = 4;

  /** Flat regions keep some points, so that the metric knows their values too. */
  private static final double FLAT_SHARE = 0.7;

  /** A box that is mostly masked out is searched this much more densely at most. */
  private static final int MAX_BOOST = 16;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** The number of points. */
  public int count() {
    return values.length;
  }

  /** Chooses up to about {@code wanted} points from a box of indices. */
  static SamplePoints choose(SplineReader fixed, IndexBox box, int wanted, Workers workers) {
    List<float[]> bands = survey(fixed, box, CHOICE * wanted, workers);
    int found = pointsIn(bands);
    if (found < CHOICE * wanted / 2 && box.voxels() > CHOICE * wanted) {
      bands =
          survey(
              fixed,
              box,
              CHOICE * wanted * Math.min(MAX_BOOST, (double) CHOICE * wanted / (found + 1)),
              workers);
    }
    return of(
        thinned(fixed, bands, wanted, workers),
        fixed.grid().indexToPhysical().withDimension(3),
        workers);
  }

  /** Numbers the cubes that hold the points. Each is at least five voxels of a spacing wide. */
  int[] neighbourhoods(int dimension, double spacing) {
    // Points spread evenly over a cube of this side would have the same radius.
    double extent = radius * Math.sqrt(12.0 / dimension);
    double pointsInCell = Math.clamp(Math.sqrt(count()) / 3, 25, 150);
    double side =
        Math.max(5 * spacing, extent * Math.pow(pointsInCell / (count() + 1.0), 1.0 / dimension));
    int[] cellOf = new int[count()];
    Map<Long, Integer> cells = new HashMap<>();
    float perSide = (float) (1 / side);
    long previous = 0;
    for (int i = 0; i < cellOf.length; i++) {
      long key =
          (cell(offsets[3 * i] * perSide) * 1_000_003L + cell(offsets[3 * i + 1] * perSide)) * 1009
              + cell(offsets[3 * i + 2] * perSide);
      // Neighbouring points mostly share a cell.
      cellOf[i] =
          i > 0 && key == previous ? cellOf[i - 1] : cells.computeIfAbsent(key, _ -> cells.size());
      previous = key;
    }
    return cellOf;
  }

  private static int cell(float position) {
    return (int) (position + 4096.5f);
  }

  private static int pointsIn(List<float[]> bands) {
    return bands.stream().mapToInt(band -> band.length / 5).sum();
  }

  /**
   * One jittered point in each cell of a lattice, in bands of rows: its index, room for its value,
   * and its slope.
   */
  private static List<float[]> survey(
      SplineReader fixed, IndexBox box, double count, Workers workers) {
    int[] cells = box.cells(count);
    return workers.map(
        cells[2] * Math.ceilDiv(cells[1], 16),
        task -> {
          var random = new SplittableRandom(task);
          int each = Math.ceilDiv(cells[1], 16);
          float[] points = new float[5 * 16 * cells[0]];
          int end = 0;
          for (int j = task % each * 16; j < Math.min(cells[1], task % each * 16 + 16); j++) {
            end = surveyRow(fixed, box, cells, j, task / each, random, points, end);
          }
          return Arrays.copyOf(points, end);
        });
  }

  private static int surveyRow(
      SplineReader fixed,
      IndexBox box,
      int[] cells,
      int j,
      int k,
      SplittableRandom random,
      float[] points,
      int from) {
    int at = from;
    for (int i = 0; i < cells[0]; i++) {
      long bits = random.nextLong();
      points[at] = box.position(0, (i + fraction(bits)) / cells[0]);
      points[at + 1] = box.position(1, (j + fraction(bits >> 21)) / cells[1]);
      points[at + 2] = box.position(2, (k + fraction(bits >> 42)) / cells[2]);
      points[at + 4] = fixed.steepness(points[at], points[at + 1], points[at + 2]);
      at += Float.isNaN(points[at + 4]) ? 0 : 5;
    }
    return at;
  }

  private static float fraction(long bits) {
    return ((int) bits & (1 << 21) - 1) * 0x1p-21f;
  }

  /** Keeps points with a chance that grows with their slope, and reads their values. */
  private static List<float[]> thinned(
      SplineReader fixed, List<float[]> bands, int wanted, Workers workers) {
    double total = Double.MIN_NORMAL + totals(bands, 4, 1, workers)[0];
    double floor = FLAT_SHARE * total / pointsIn(bands);
    double scale = wanted / (total * (1 + FLAT_SHARE));
    return workers.map(
        bands.size(),
        band -> {
          float[] points = bands.get(band);
          float[] slopes = new float[3];
          // Evenly spread credits give small bands their fair share too.
          double credit = (0.5 + band * GOLDEN) % 1;
          int end = 0;
          for (int at = 0; at < points.length; at += 5) {
            credit += Math.min(1, scale * (points[at + 4] + floor));
            if (credit >= 1) {
              credit--;
              float value = fixed.read(points[at], points[at + 1], points[at + 2], slopes, 0);
              points[end] = points[at];
              points[end + 1] = points[at + 1];
              points[end + 2] = points[at + 2];
              points[end + 3] = value;
              end += Float.isNaN(value) ? 0 : 5;
            }
          }
          return Arrays.copyOf(points, end);
        });
  }

  /** The sums of some of the points' five numbers. */
  private static double[] totals(List<float[]> bands, int first, int count, Workers workers) {
    return workers.sum(
        bands.size(),
        count,
        band -> {
          float[] points = bands.get(band);
          double[] sums = new double[count];
          for (int part = 0; part < count; part++) {
            double sum = 0;
            for (int at = first + part; at < points.length; at += 5) {
              sum += points[at];
            }
            sums[part] = sum;
          }
          return sums;
        });
  }

  private static SamplePoints of(
      List<float[]> bands, AffineTransform indexToPhysical, Workers workers) {
    int[] starts = new int[bands.size() + 1];
    for (int band = 0; band < bands.size(); band++) {
      starts[band + 1] = starts[band] + bands.get(band).length / 5;
    }
    int count = starts[bands.size()];
    double[] mean = Vectors.times(totals(bands, 0, 3, workers), 1.0 / Math.max(1, count));
    double[] m = indexToPhysical.linear();
    float[] offsets = new float[3 * count];
    float[] values = new float[count];
    double squares =
        workers
            .sum(
                bands.size(),
                1,
                band -> {
                  float[] points = bands.get(band);
                  double sum = 0;
                  for (int at = 0, i = starts[band]; at < points.length; at += 5, i++) {
                    sum += place(points, at, mean, m, offsets, 3 * i);
                    values[i] = points[at + 3];
                  }
                  return new double[] {sum};
                })[0];
    return new SamplePoints(
        offsets, values, indexToPhysical.apply(mean), Math.sqrt(squares / Math.max(1, count)));
  }

  private static double place(
      float[] points, int at, double[] mean, double[] m, float[] offsets, int to) {
    double squares = 0;
    for (int row = 0; row < 3; row++) {
      double offset =
          m[3 * row] * (points[at] - mean[0])
              + m[3 * row + 1] * (points[at + 1] - mean[1])
              + m[3 * row + 2] * (points[at + 2] - mean[2]);
      offsets[to + row] = (float) offset;
      squares += offset * offset;
    }
    return squares;
  }
}
