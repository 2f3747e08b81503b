package org.isophase.format.dicom.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.tensor.Shape;

/**
 * Sorts the pictures of a series into places and frames, and lays a grid over the places.
 *
 * @param places for each place along the normal, its pictures in the order of time
 * @param depths each place in slices of the grid; whole numbers unless the spacing is uneven
 */
record SliceStack(List<List<Slice>> places, double[] depths, Grid grid) {
  /** SliceStack are printed with few digits; they may be off by this share of a slice. */
  private static final double ROUNDING = 0.02;

  private static final String COMPLETE = "copy the whole series again";

  static SliceStack of(List<Instance> series, Path path, FormatContext context) {
    Instance first = series.getFirst();
    Slice model = first.slices().getFirst();
    List<List<Slice>> places =
        places(series.stream().flatMap(instance -> instance.slices().stream()).toList());
    checkComplete(places);
    Timeline.sort(places, first, text -> context.warn(path, text));
    double[] origin = places.getFirst().getFirst().position();
    double[] span = Vectors.minus(places.getLast().getFirst().position(), origin);
    double length = Vectors.length(span);
    double[] direction = places.size() > 1 ? Vectors.unit(span) : model.normal();
    double[] distances =
        places.stream()
            .mapToDouble(
                place -> Vectors.dot(direction, Vectors.minus(place.getFirst().position(), origin)))
            .toArray();
    for (int i = 0; i < distances.length; i++) {
      for (Slice slice : places.get(i)) {
        if (Vectors.distance(
                slice.position(), Vectors.plus(origin, Vectors.times(direction, distances[i])))
            > Vectors.length(model.across()) / 4) {
          throw new Damage(
              "its slices do not lie along one line", "put each stack into a folder of its own");
        }
      }
    }
    double even = places.size() > 1 ? length / (places.size() - 1) : first.thickness();
    boolean regular =
        IntStream.range(0, distances.length)
            .allMatch(i -> Math.abs(distances[i] - i * even) <= ROUNDING * even + 0.005);
    int count =
        regular
            ? places.size()
            : 1
                + (int)
                    Math.min(
                        8 * places.size(),
                        Math.round(length / unevenStep(distances, path, context)));
    double step = regular ? even : length / (count - 1);

    return new SliceStack(
        places,
        IntStream.range(0, distances.length)
            .mapToDouble(i -> regular ? i : distances[i] / step)
            .toArray(),
        new Grid(
            Shape.of(first.picture().width(), first.picture().height(), count),
            AffineTransform.ofColumns(
                origin, model.across(), model.down(), Vectors.times(direction, step))));
  }

  int frames() {
    return places.getFirst().size();
  }

  /** Parallel pictures, grouped by their place along the normal. */
  static List<List<Slice>> places(List<Slice> slices) {
    Slice model = slices.getFirst();
    double[] normal = model.normal();
    ToDoubleFunction<Slice> depth = slice -> Vectors.dot(normal, slice.position());
    List<List<Slice>> places = new ArrayList<>();
    for (Slice slice : slices.stream().sorted(Comparator.comparingDouble(depth)).toList()) {
      if (places.isEmpty()
          || depth.applyAsDouble(slice) - depth.applyAsDouble(places.getLast().getFirst())
              > ROUNDING * Vectors.length(model.across())) {
        places.add(new ArrayList<>());
      }
      places.getLast().add(slice);
    }
    return places;
  }

  private static void checkComplete(List<List<Slice>> places) {
    var counts = places.stream().mapToInt(List::size).summaryStatistics();
    if (counts.getMin() != counts.getMax()) {
      throw new Damage(
          "a slice is missing or repeated: some positions have "
              + counts.getMin()
              + " pictures and others "
              + counts.getMax(),
          COMPLETE);
    }
  }

  /**
   * Lone gaps of several slices are missing files. Runs of another spacing are the scanner's doing.
   */
  private static double unevenStep(double[] distances, Path path, FormatContext context) {
    double[] gaps =
        IntStream.range(1, distances.length)
            .mapToDouble(i -> distances[i] - distances[i - 1])
            .toArray();
    double[] sorted = Arrays.stream(gaps).sorted().toArray();
    double usual = sorted[(sorted.length - 1) / 4];
    int[] wide = IntStream.range(0, gaps.length).filter(i -> gaps[i] > 1.5 * usual).toArray();
    boolean multiples =
        Arrays.stream(gaps)
            .allMatch(
                gap -> Math.abs(gap / usual - Math.max(1, Math.rint(gap / usual))) < 5 * ROUNDING);
    if (multiples
        && wide.length > 0
        && IntStream.range(2, wide.length).noneMatch(i -> wide[i] - wide[i - 2] == 2)) {
      throw new Damage(
          String.format(
              Locale.ROOT,
              "a slice is missing: after slice %d comes a gap of %.4g mm, where %.4g mm is usual",
              wide[0] + 1,
              gaps[wide[0]],
              usual),
          COMPLETE);
    }
    context.warn(
        path,
        String.format(
            Locale.ROOT,
            "its slice spacing is uneven, from %.3g to %.3g mm, so it is interpolated to about %.3g"
                + " mm",
            sorted[0],
            sorted[sorted.length - 1],
            usual));
    return usual;
  }
}
