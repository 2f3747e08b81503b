package org.isophase.registration.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.isophase.api.Guidance;
import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.tensor.Workers;

/** Turns what is known of a pair into terms. */
final class Guides {
  /** Labels are coded in so many images, however many they are. */
  private static final int CODES = 4;

  private Guides() {}

  static List<Term> terms(Guidance guidance, Metric metric, Workers workers) {
    List<Term> terms = new ArrayList<>();
    guidance.pairs().forEach(pair -> terms.add(Term.images(pair.fixed(), pair.moving(), metric)));
    guidance.labels().ifPresent(maps -> terms.addAll(labels(maps, workers)));
    if (guidance.has(Guidance.Kind.LANDMARKS)) {
      terms.add(Term.landmarks(guidance.landmarks().fixed(), guidance.landmarks().moving()));
    }
    return terms;
  }

  /**
   * The numbers of labels have no order, so each label gets a seeded value in each of a few images.
   * Any two labels then differ in some of them. A label that one map lacks takes no part.
   */
  private static List<Term> labels(Guidance.LabelMaps maps, Workers workers) {
    Set<Float> shared = maps.shared();
    return workers.map(
        CODES,
        code ->
            Term.images(
                    coded(maps.fixed(), shared, code),
                    coded(maps.moving(), shared, code),
                    Metrics.meanSquares())
                .weighted(1.0 / CODES));
  }

  private static Scan coded(ScalarImage labels, Set<Float> shared, int code) {
    float[] values = labels.values().clone();
    float last = Float.NaN;
    float value = 0;
    for (int i = 0; i < values.length; i++) {
      if (values[i] != last) {
        last = values[i];
        value =
            last == 0
                ? 0
                : shared.contains(last)
                    ? new SplittableRandom(CODES * (long) last + code).nextFloat()
                    : Float.NaN;
      }
      values[i] = value;
    }
    return Scan.of(
        Filters.gaussian(new ScalarImage(labels.grid(), values), 0.7, Workers.SERIAL),
        Workers.SERIAL);
  }
}
