package org.isophase.method.intensity.internal;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.isophase.image.AffineTransform;
import org.isophase.tensor.Workers;

/**
 * Seeded points between the voxels of the fixed image, most of them on edges, where a motion shows.
 *
 * @param offsets three coordinates for each point, measured from the centre
 * @param radius the root mean square distance from the centre
 */
record Probes(float[] offsets, float[] values, double[] centre, double radius) {
  /** Points looked at for each one kept. */
  private static final int CHOICE = 4;

  /** Flat regions keep some points, so that the measure knows their values too. */
  private static final double FLAT_SHARE = 0.7;

  /** A box that is mostly masked out is searched this much more densely at most. */
  private static final int MAX_BOOST = 16;

  int count() {
    return values.length;
  }

  /** Chooses up to about {@code wanted} points from a box of indices. */
  static Probes choose(SplineReader fixed, IndexBox box, int wanted, Workers workers) {
    List<float[]> rows = survey(fixed, box, CHOICE * wanted, workers);
    int found = rows.stream().mapToInt(row -> row.length / 5).sum();
    if (found < CHOICE * wanted / 2 && box.voxels() > CHOICE * wanted) {
      rows =
          survey(
              fixed,
              box,
              CHOICE * wanted * Math.min(MAX_BOOST, (double) CHOICE * wanted / (found + 1)),
              workers);
      found = rows.stream().mapToInt(row -> row.length / 5).sum();
    }
    float[] all = new float[5 * found];
    int filled = 0;
    for (float[] row : rows) {
      System.arraycopy(row, 0, all, filled, row.length);
      filled += row.length;
    }
    return of(all, thin(all, wanted), fixed.grid().indexToPhysical().withDimension(3));
  }

  /** One jittered point in each cell of a lattice: its index, value and slope. */
  private static List<float[]> survey(
      SplineReader fixed, IndexBox box, double count, Workers workers) {
    int[] cells = box.cells(count);
    return workers.map(
        cells[2] * Math.ceilDiv(cells[1], 16),
        task -> {
          var random = new SplittableRandom(task);
          int bands = Math.ceilDiv(cells[1], 16);
          float[] points = new float[5 * 16 * cells[0] + 2];
          int end = 0;
          for (int j = task % bands * 16; j < Math.min(cells[1], task % bands * 16 + 16); j++) {
            end = surveyRow(fixed, box, cells, j, task / bands, random, points, end);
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
      points[at] = box.position(0, (i + random.nextFloat()) / cells[0]);
      points[at + 1] = box.position(1, (j + random.nextFloat()) / cells[1]);
      points[at + 2] = box.position(2, (k + random.nextFloat()) / cells[2]);
      fixed.read(points[at], points[at + 1], points[at + 2], points, at + 3);
      if (!Float.isNaN(points[at + 3])) {
        points[at + 4] =
            (float)
                Math.sqrt(
                    points[at + 4] * points[at + 4]
                        + points[at + 5] * points[at + 5]
                        + points[at + 6] * points[at + 6]);
        at += 5;
      }
    }
    return at;
  }

  /**
   * Moves points to the front with a chance that grows with their slope, and returns their number.
   */
  private static int thin(float[] points, int wanted) {
    int count = points.length / 5;
    double total = Double.MIN_NORMAL;
    for (int i = 0; i < count; i++) {
      total += points[5 * i + 4];
    }
    double floor = FLAT_SHARE * total / count;
    double scale = wanted / (total * (1 + FLAT_SHARE));
    double credit = 0.5;
    int kept = 0;
    for (int i = 0; i < count; i++) {
      credit += Math.min(1, scale * (points[5 * i + 4] + floor));
      if (credit >= 1) {
        credit--;
        System.arraycopy(points, 5 * i, points, 5 * kept++, 4);
      }
    }
    return kept;
  }

  private static Probes of(float[] points, int count, AffineTransform indexToPhysical) {
    double[] mean = new double[3];
    for (int i = 0; i < count; i++) {
      for (int axis = 0; axis < 3; axis++) {
        mean[axis] += points[5 * i + axis] / (double) count;
      }
    }
    double[] m = indexToPhysical.linear();
    float[] offsets = new float[3 * count];
    float[] values = new float[count];
    double squares = 0;
    for (int i = 0; i < count; i++) {
      squares += place(points, i, mean, m, offsets);
      values[i] = points[5 * i + 3];
    }
    return new Probes(
        offsets, values, indexToPhysical.apply(mean), Math.sqrt(squares / Math.max(1, count)));
  }

  private static double place(float[] points, int i, double[] mean, double[] m, float[] offsets) {
    double squares = 0;
    for (int row = 0; row < 3; row++) {
      double offset =
          m[3 * row] * (points[5 * i] - mean[0])
              + m[3 * row + 1] * (points[5 * i + 1] - mean[1])
              + m[3 * row + 2] * (points[5 * i + 2] - mean[2]);
      offsets[3 * i + row] = (float) offset;
      squares += offset * offset;
    }
    return squares;
  }
}
