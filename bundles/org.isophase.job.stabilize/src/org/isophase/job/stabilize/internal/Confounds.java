package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.results.Table;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** {@code confounds.tsv}: motion, framewise displacement and DVARS, as fMRIPrep names them. */
final class Confounds {
  static final String FILE = "confounds.tsv";

  private static final List<String> MOTIONS =
      List.of("trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z");

  /** DVARS is taken on evenly spread voxels, with about this many values in the whole series. */
  private static final int MOST_READ = 8_000_000;

  private static final int LEAST_VOXELS = 5000;

  /** Its scale needs whole time courses, of which this many values are kept. */
  private static final int MOST_KEPT = 250_000;

  /** DVARS is given for a series whose median is this. */
  private static final double MEDIAN = 1000;

  private final int frames;
  private final double[] differences;
  private int[] tissue = new int[0];
  private float[][] courses = new float[0][];
  private float[] previous = new float[0];
  private int first;

  Confounds(int frames) {
    this.frames = frames;
    differences = new double[frames];
    Arrays.fill(differences, Double.NaN);
  }

  /** Notes the next stabilized frame. The first one's voxels above its mean are the tissue. */
  void add(int frame, Image image) {
    if (tissue.length == 0) {
      first = frame;
      tissue = tissue(image.values(0, 0, Workers.SERIAL).values());
      courses = new float[Math.min(tissue.length, Math.max(1, MOST_KEPT / frames))][frames - first];
      previous = new float[tissue.length];
      Arrays.fill(previous, Float.NaN);
    }
    differences[frame] = difference(image.plane(0, 0), image.slope(), image.intercept());
    for (int k = 0; k < courses.length; k++) {
      courses[k][frame - first] = previous[(int) ((long) k * previous.length / courses.length)];
    }
  }

  private int[] tissue(float[] values) {
    double sum = 0;
    int finite = 0;
    for (float value : values) {
      if (Float.isFinite(value)) {
        sum += value;
        finite++;
      }
    }
    double mean = sum / Math.max(1, finite);
    int[] inside = new int[values.length];
    int found = 0;
    for (int i = 0; i < values.length; i++) {
      inside[found] = i;
      found += values[i] > mean ? 1 : 0;
    }
    int[] spread = new int[Math.min(found, Math.max(LEAST_VOXELS, MOST_READ / frames))];
    for (int k = 0; k < spread.length; k++) {
      spread[k] = inside[(int) ((long) k * found / spread.length)];
    }
    return spread;
  }

  /** The root mean square of the tissue's change since the previous frame, which this becomes. */
  private double difference(Samples plane, double slope, double intercept) {
    double sum = 0;
    int count = 0;
    for (int k = 0; k < tissue.length; k++) {
      float now = (float) (slope * plane.get(tissue[k]) + intercept);
      if (Float.isFinite(now - previous[k])) {
        sum += (double) (now - previous[k]) * (now - previous[k]);
        count++;
      }
      previous[k] = now;
    }
    return Math.sqrt(sum / count);
  }

  /** Writes the table, with each frame's three shifts and three turns in degrees. */
  void write(Path file, List<double[]> poses) throws IOException {
    Map<String, double[]> columns = new LinkedHashMap<>();
    double[] displacement = new double[frames];
    for (int k = 0; k < MOTIONS.size(); k++) {
      int column = k;
      double[] own =
          poses.stream()
              .mapToDouble(pose -> column < 3 ? pose[column] : Math.toRadians(pose[column]))
              .toArray();
      double[] change =
          IntStream.range(0, frames)
              .mapToDouble(t -> t == 0 ? Double.NaN : own[t] - own[t - 1])
              .toArray();
      columns.put(MOTIONS.get(k), own);
      columns.put(MOTIONS.get(k) + "_derivative1", change);
      columns.put(MOTIONS.get(k) + "_power2", Arrays.stream(own).map(v -> v * v).toArray());
      columns.put(
          MOTIONS.get(k) + "_derivative1_power2", Arrays.stream(change).map(v -> v * v).toArray());
      Arrays.setAll(
          displacement,
          t -> displacement[t] + Math.abs(change[t]) * (column < 3 ? 1 : MotionTable.HEAD_RADIUS));
    }
    columns.put("framewise_displacement", displacement);
    List<double[]> series =
        Arrays.stream(courses)
            .map(course -> IntStream.range(0, course.length).mapToDouble(t -> course[t]).toArray())
            .toList();
    columns.put(
        "dvars",
        Vectors.times(
            differences,
            MEDIAN / Math.abs(Statistics.median(series.stream().flatMapToDouble(Arrays::stream)))));
    double expected =
        series.stream()
            .mapToDouble(Confounds::expectedDifference)
            .filter(v -> v > 0)
            .average()
            .orElse(Double.NaN);
    columns.put("std_dvars", Vectors.times(differences, 1 / expected));
    Stream<String> rows =
        IntStream.range(0, frames)
            .mapToObj(
                t ->
                    columns.values().stream()
                        .map(values -> cell(values[t]))
                        .collect(Collectors.joining("\t")));
    Files.writeString(
        file,
        rows.collect(Collectors.joining("\n", String.join("\t", columns.keySet()) + "\n", "\n")));
  }

  /** The deviation of a voxel's steps if only noise moved it: from its quartiles and its lag 1. */
  private static double expectedDifference(double[] course) {
    double mean = Arrays.stream(course).average().orElse(0);
    double power = 0;
    double lagged = 0;
    for (int t = 0; t < course.length; t++) {
      power += (course[t] - mean) * (course[t] - mean);
      lagged += t == 0 ? 0 : (course[t] - mean) * (course[t - 1] - mean);
    }
    double[] quartiles = Statistics.quantiles(course, 0.25, 0.75);
    return Math.sqrt(2 * (1 - lagged / power)) * (quartiles[1] - quartiles[0]) / 1.349;
  }

  private static String cell(double value) {
    return Double.isFinite(value) ? Table.cellOf(Math.rint(value * 1e12) / 1e12) : "n/a";
  }
}
