package org.isophase.job.template.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;

/**
 * What an image shows, as against its surroundings.
 *
 * @param blank the usual value at the image's rim
 * @param isCutOut whether most of the rim has just that value, as round a stripped brain
 * @param voxels a seeded sample of the flat offsets at which the image differs much from the blank
 * @param points the centres of the first of those
 */
record Foreground(
    ScalarImage image, float blank, boolean isCutOut, int[] voxels, List<double[]> points) {

  /** Enough for a correlation to two digits. */
  private static final int SAMPLES = 8000;

  /** Enough for a pose to a twentieth of a voxel, and a share of the rim to a few per cent. */
  private static final int POINTS = 2000;

  /** So many voxels are tried for each that is wanted, since a foreground may be sparse. */
  private static final int TRIES = 25;

  static Foreground of(ScalarImage image) {
    float[] values = image.values();
    var random = new SplittableRandom(1);
    double[] rim = rim(image, random);
    float blank =
        rim.length > 0 ? (float) Statistics.median(rim) : Intensities.of(values).background();
    int[] voxels = standingOut(values, blank, random);
    return new Foreground(
        image,
        blank,
        isMostly(rim, blank),
        voxels,
        Arrays.stream(voxels).limit(POINTS).mapToObj(image.grid()::point).toList());
  }

  private static int[] standingOut(float[] values, float blank, SplittableRandom random) {
    // A small image tells no more if its voxels are drawn again and again.
    int[] tried = new int[(int) Math.min(TRIES * SAMPLES, 2L * values.length)];
    int finite = 0;
    double sum = 0;
    for (int k = 0; k < tried.length; k++) {
      int voxel = random.nextInt(values.length);
      if (Float.isFinite(values[voxel])) {
        tried[finite++] = voxel;
        sum += Math.abs(values[voxel] - blank);
      }
    }
    int kept = 0;
    for (int k = 0; k < finite && kept < Math.min(SAMPLES, values.length); k++) {
      if (Math.abs(values[tried[k]] - blank) >= sum / finite) {
        tried[kept++] = tried[k];
      }
    }
    return Arrays.copyOf(tried, kept);
  }

  /** Whether an image is cut out if this one is, and not otherwise. */
  boolean isCutOutLike(ScalarImage other) {
    double[] rim = rim(other, new SplittableRandom(1));
    return isCutOut == (rim.length > 0 && isMostly(rim, (float) Statistics.median(rim)));
  }

  private static double[] rim(ScalarImage image, SplittableRandom random) {
    return IntStream.range(0, Math.min(POINTS, image.values().length))
        .mapToDouble(_ -> image.values()[onRim(image.grid().shape(), random)])
        .filter(Double::isFinite)
        .toArray();
  }

  private static boolean isMostly(double[] rim, float blank) {
    return 2 * Arrays.stream(rim).filter(value -> value == blank).count() > rim.length;
  }

  /** The root mean square distance of the foreground from its centre. */
  double radius() {
    double[] centre = PoseMeans.centre(points);
    return Math.sqrt(
        points.stream()
            .mapToDouble(point -> Math.pow(Vectors.distance(point, centre), 2))
            .average()
            .orElse(0));
  }

  /** The outermost points, in many directions, of all that is not blank. */
  List<double[]> hull() {
    if (!isCutOut) {
      return image.grid().corners();
    }
    Shape shape = image.grid().shape();
    List<int[]> ends = new ArrayList<>();
    for (int start = 0; start < shape.size(); start += shape.length(0)) {
      int first = start;
      int last = start + shape.length(0) - 1;
      while (first <= last && isBlank(first)) {
        first++;
      }
      while (last > first && isBlank(last)) {
        last--;
      }
      ends.addAll(first <= last ? List.of(shape.index(first), shape.index(last)) : List.of());
    }
    Shape ways = shape.map(_ -> 5);
    return IntStream.range(0, ways.size())
        .mapToObj(ways::index)
        .flatMap(way -> ends.stream().max(Comparator.comparingInt(end -> along(way, end))).stream())
        .distinct()
        .map(end -> image.grid().point(shape.offset(end)))
        .toList();
  }

  /** The image with its gaps made blank. */
  ScalarImage filled() {
    return image.map(value -> Double.isNaN(value) ? blank : value);
  }

  private boolean isBlank(int offset) {
    return image.values()[offset] == blank || Float.isNaN(image.values()[offset]);
  }

  /** A direction's parts are counted from -2. */
  private static int along(int[] way, int[] index) {
    int sum = 0;
    for (int axis = 0; axis < way.length; axis++) {
      sum += (way[axis] - 2) * index[axis];
    }
    return sum;
  }

  private static int onRim(Shape shape, SplittableRandom random) {
    int[] index = shape.index(random.nextInt(shape.size()));
    int axis = random.nextInt(index.length);
    index[axis] = random.nextInt(2) * (shape.length(axis) - 1);
    return shape.offset(index);
  }
}
