package org.isophase.format.dicom.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Puts the pictures at each place into the order of time, and finds the time between them. */
final class Timeline {
  /** The keys that are times, by how well they tell the time between frames. */
  private static final List<SortKey> TIMES =
      List.of(
          SortKey.ELAPSED, SortKey.CINE, SortKey.REFERENCE_TIME, SortKey.CLOCK, SortKey.TRIGGER);

  /** Clocks jitter: a step within this share of another is the same. */
  private static final double JITTER = 0.5;

  /** A nominal time within this share of the measured one is that time. */
  private static final double AGREEMENT = 0.05;

  private Timeline() {}

  /**
   * Sorts by the keys in their order. One that a volume's slices share counts only if every place
   * has the same values of it, and any other only if it settles the order.
   */
  static void sort(List<List<Slice>> places, Instance first, Consumer<String> warnings) {
    Comparator<Slice> order = (_, _) -> 0;
    for (SortKey key : SortKey.values()) {
      if (settles(order, places)) {
        break;
      }
      if (places.stream().flatMap(List::stream).allMatch(slice -> slice.keys().containsKey(key))) {
        Comparator<Slice> finer = order.thenComparing(slice -> value(slice, key), Arrays::compare);
        if (key == SortKey.INSTANCE && settles(finer, places) && !first.numberedInOrder()) {
          warnings.accept(
              "nothing in it gives the order of its frames, so they follow their instance and frame"
                  + " numbers");
        }
        if (key.isShared()
            ? isEverywhereAlike(key, places)
            : key == SortKey.INSTANCE || settles(finer, places)) {
          order = finer;
        }
      }
    }
    if (!settles(order, places)) {
      warnings.accept(
          "nothing in it gives the order of its frames, so they follow the names of their files");
    }
    for (List<Slice> place : places) {
      place.sort(order);
    }
  }

  /**
   * The seconds between the sorted pictures of one place. The nominal figure is exact where it
   * agrees with the clock, but a repetition time is often that of a line, not of a volume.
   */
  static double seconds(List<Slice> place, double nominal, Consumer<String> warnings) {
    for (SortKey key : TIMES) {
      DoubleSummaryStatistics steps =
          IntStream.range(1, place.size())
              .mapToDouble(i -> value(place.get(i), key)[0] - value(place.get(i - 1), key)[0])
              .summaryStatistics();
      double mean = steps.getAverage();
      if (steps.getMin() > 0 && mean > 0) {
        if (steps.getMax() - steps.getMin() > JITTER * mean) {
          warnings.accept(
              String.format(
                  Locale.ROOT,
                  "its frames are from %.3g to %.3g s apart, and only the mean is kept",
                  steps.getMin(),
                  steps.getMax()));
          return mean;
        }
        return key == SortKey.CLOCK && Math.abs(mean - nominal) < AGREEMENT * nominal
            ? nominal
            : mean;
      }
    }
    return nominal;
  }

  private static double[] value(Slice slice, SortKey key) {
    return slice.keys().getOrDefault(key, new double[] {Double.NaN});
  }

  private static boolean settles(Comparator<Slice> order, List<List<Slice>> places) {
    return places.stream()
        .map(place -> place.stream().sorted(order).toList())
        .allMatch(
            place ->
                IntStream.range(1, place.size())
                    .allMatch(i -> order.compare(place.get(i - 1), place.get(i)) != 0));
  }

  private static boolean isEverywhereAlike(SortKey key, List<List<Slice>> places) {
    return places.stream()
            .map(place -> place.stream().map(slice -> value(slice, key)[0]).sorted().toList())
            .distinct()
            .count()
        == 1;
  }
}
