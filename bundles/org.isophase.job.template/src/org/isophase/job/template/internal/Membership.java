package org.isophase.job.template.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.tensor.Statistics;

/**
 * Which subjects go into the average.
 *
 * @param fits of all subjects, with the reason for each that is left out
 * @param members the indices of those that go in, ascending
 */
record Membership(List<Fit> fits, List<Integer> members) {
  /**
   * A subject with less than this share of the usual correlation is of another kind or contrast.
   */
  private static final double OUTLIER = 0.5;

  /**
   * A doubtful subject goes in if it matches an average by this share of the usual correlation. The
   * robust mean ignores a local fault, and members that came and went would not let it settle.
   */
  private static final double AS_GOOD = 0.9;

  /** Unrelated images reach this correlation once they are deformed to match. */
  private static final double CHANCE = 0.25;

  /**
   * Decides on the registrations to one draft.
   *
   * @param seed the subject that the draft is, whose correlation says nothing; -1 for an average
   * @param confirmable false if no two images were ever confirmed, so that correlation alone
   *     decides
   */
  static Membership of(List<Fit> fits, int seed, boolean confirmable) {
    boolean strict = confirmable && fits.stream().anyMatch(Fit::isConfirmed);
    double[] correlations =
        IntStream.range(0, fits.size())
            .filter(i -> i != seed && (!strict || fits.get(i).isConfirmed()))
            .mapToDouble(i -> fits.get(i).match().correlation())
            .toArray();
    double usual = Statistics.median(correlations);
    double best = fits.stream().mapToDouble(fit -> fit.match().correlation()).max().orElseThrow();
    // Whatever the figures, the best candidate stays, so that there is an average.
    double least =
        strict
            ? Math.min(usual, OUTLIER * usual)
            : Math.clamp(OUTLIER * usual, Math.min(CHANCE, best), best);
    List<Fit> judged = new ArrayList<>();
    List<Integer> members = new ArrayList<>();
    for (Fit fit : fits) {
      boolean outlier = fit.match().correlation() < least;
      boolean asGood = seed < 0 && fit.match().correlation() >= AS_GOOD * usual;
      if (!outlier && (fit.isConfirmed() || !strict || asGood)) {
        members.add(judged.size());
      }
      judged.add(outlier && fit.isConfirmed() ? fit.withReasons(List.of(unlike(fit, usual))) : fit);
    }
    return new Membership(judged, members);
  }

  boolean holds(Subject subject) {
    return Collections.binarySearch(members, subject.index()) >= 0;
  }

  /** The median of some figure over the members. */
  double median(ToDoubleFunction<IntensityMatch> figure) {
    return Statistics.median(members, i -> figure.applyAsDouble(fits.get(i).match()));
  }

  private static String unlike(Fit fit, double usual) {
    return String.format(
        Locale.ROOT,
        "Its edges correlate with the template's by %.2f, where %.2f is usual. Check that it shows"
            + " the same thing in the same contrast as the others.",
        fit.match().correlation(),
        usual);
  }
}
