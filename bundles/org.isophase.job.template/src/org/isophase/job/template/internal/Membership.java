package org.isophase.job.template.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Which subjects go into the average.
 *
 * @param fits of all subjects, with the reason for each that is left out
 * @param members the indices of those that go in, ascending
 */
record Membership(List<Fit> fits, List<Integer> members) {
  /** A subject with less than this share of the usual likeness is of another kind or contrast. */
  private static final double STRANGE = 0.5;

  /** Unrelated images reach this likeness once they are deformed to match. */
  private static final double CHANCE = 0.25;

  /**
   * Decides on the registrations to one draft.
   *
   * @param seed the subject that the draft is, whose likeness says nothing; -1 for an average
   * @param confirmable false if no two images were ever confirmed, so that likeness alone decides
   */
  static Membership of(List<Fit> fits, int seed, boolean confirmable) {
    boolean strict = confirmable && fits.stream().anyMatch(Fit::isConfirmed);
    double[] likenesses =
        IntStream.range(0, fits.size())
            .filter(i -> i != seed && (!strict || fits.get(i).isConfirmed()))
            .mapToDouble(i -> fits.get(i).match().likeness())
            .toArray();
    double usual = Average.median(likenesses);
    double best = fits.stream().mapToDouble(fit -> fit.match().likeness()).max().orElseThrow();
    // Whatever the figures, the best candidate stays, so that there is an average.
    double least =
        strict
            ? Math.min(usual, STRANGE * usual)
            : Math.clamp(STRANGE * usual, Math.min(CHANCE, best), best);
    List<Fit> judged = new ArrayList<>();
    List<Integer> members = new ArrayList<>();
    for (Fit fit : fits) {
      boolean strange = fit.match().likeness() < least;
      if (!strange && (fit.isConfirmed() || !strict)) {
        members.add(judged.size());
      }
      judged.add(strange && fit.isConfirmed() ? fit.withReasons(List.of(unlike(fit, usual))) : fit);
    }
    return new Membership(judged, members);
  }

  boolean holds(Subject subject) {
    return Collections.binarySearch(members, subject.index()) >= 0;
  }

  /** The median of some figure over the members. */
  double median(ToDoubleFunction<Match> figure) {
    return Average.median(
        members.stream().map(i -> fits.get(i).match()).mapToDouble(figure).toArray());
  }

  private static String unlike(Fit fit, double usual) {
    return String.format(
        Locale.ROOT,
        "Its likeness to the template is %.2f, where %.2f is usual. Check that it shows the same"
            + " thing in the same contrast as the others.",
        fit.match().likeness(),
        usual);
  }
}
