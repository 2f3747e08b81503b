package org.isophase.job.label.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.tensor.Workers;

/**
 * Decides which atlases vote. Beside the verdict on each registration it has evidence that no
 * registration saw: whether the labels of different atlases land in the same places.
 */
final class Jury {
  /** Labels that overlap by this much are more often right than wrong. */
  private static final double LEAST_AGREEMENT = 0.5;

  /** An atlas vouched for by the others has this share of their usual agreement and likeness. */
  private static final double USUAL = 0.75;

  /** With less than this share of what is usual, an atlas is not of the group. */
  private static final double STRANGE = 0.5;

  /** Enough voxels for the overlap of small structures. */
  private static final int SAMPLES = 300_000;

  private Jury() {}

  /**
   * What was decided of one atlas.
   *
   * @param agreement the median overlap of its labels with those of the trusted others; NaN if
   *     there is none
   * @param doubts why it is not trusted; none if it is
   */
  record Seat(Voter voter, double agreement, boolean votes, List<Doubt> doubts) {
    String name() {
      return voter.atlas().name();
    }

    /** A few words on its part in the result. */
    String standing() {
      if (!votes) {
        return "left out";
      }
      return !doubts.isEmpty()
          ? "used, but doubtful"
          : voter.isConfirmed() ? "aligned" : "confirmed by the others";
    }
  }

  /** A seat for each atlas, in their order. At least one votes. */
  static List<Seat> of(List<Voter> voters, Workers workers) {
    List<Voter> confirmed = voters.stream().filter(Voter::isConfirmed).toList();
    List<Voter> trusted = confirmed.isEmpty() ? voters : confirmed;
    List<Double> agreements = workers.map(voters.size(), i -> agreement(voters.get(i), trusted));
    double usualAgreement =
        median(trusted.stream().mapToDouble(voter -> agreements.get(voters.indexOf(voter))));
    double usualLikeness = median(trusted.stream().mapToDouble(voter -> voter.likeness().value()));
    List<Seat> seats = new ArrayList<>();
    for (Voter voter : voters) {
      double agreement = agreements.get(seats.size());
      double likeness = voter.likeness().value();
      List<Doubt> doubts = voter.verdict().doubts();
      boolean odd = agreement < STRANGE * usualAgreement;
      if (confirmed.isEmpty()) {
        boolean votes = !odd && likeness >= STRANGE * usualLikeness;
        seats.add(new Seat(voter, agreement, votes, doubts));
      } else if (voter.isConfirmed()) {
        seats.add(new Seat(voter, agreement, !odd, odd ? List.of(dissent(agreement)) : doubts));
      } else {
        boolean vouched =
            agreement >= LEAST_AGREEMENT
                && !(agreement < USUAL * usualAgreement)
                && likeness >= USUAL * usualLikeness;
        seats.add(new Seat(voter, agreement, vouched, vouched ? List.of() : doubts));
      }
    }
    return seats;
  }

  /** The verdict on the whole labelling. */
  static Verdict verdict(List<Seat> seats) {
    List<Doubt> doubts = new ArrayList<>();
    if (seats.stream().noneMatch(seat -> seat.voter().isConfirmed())) {
      Seat first = seats.stream().filter(Seat::votes).findFirst().orElseThrow();
      doubts.add(Doubt.of("No atlas could be confirmed, so the labels may be wrong."));
      first.doubts().forEach(doubt -> doubts.add(doubt.prefixed(first.name() + ": ")));
    }
    double agreement = median(seats.stream().filter(Seat::votes).mapToDouble(Seat::agreement));
    if (agreement < STRANGE * LEAST_AGREEMENT) {
      doubts.add(
          Doubt.of(
              "The atlases' labels overlap by only " + Math.round(100 * agreement) + " %.",
              Remedy.of("check that all atlases give each structure the same value")));
    }
    for (Seat seat : seats) {
      if (!seat.votes()) {
        doubts.add(seat.doubts().getFirst().prefixed("Atlas " + seat.name() + " is left out. "));
      }
    }
    return Verdict.of(doubts, Evidence.NONE);
  }

  private static Doubt dissent(double agreement) {
    return Doubt.of(
        "Its labels overlap those of the others by only " + Math.round(100 * agreement) + " %.",
        Remedy.of("check that they belong to its scan, and use the same values as the others"));
  }

  private static double agreement(Voter voter, List<Voter> trusted) {
    return median(
        trusted.stream()
            .filter(other -> other != voter)
            .mapToDouble(other -> overlap(voter.warped().codes(), other.warped().codes())));
  }

  /** Dice's coefficient over all structures, where both cover the scan; NaN if that is nowhere. */
  private static double overlap(char[] first, char[] second) {
    double shared = 0;
    double labelled = 0;
    for (int i = 0; i < first.length; i += first.length / SAMPLES | 1) {
      if (first[i] != Palette.NONE && second[i] != Palette.NONE) {
        labelled += (first[i] != 0 ? 1 : 0) + (second[i] != 0 ? 1 : 0);
        shared += first[i] != 0 && first[i] == second[i] ? 2 : 0;
      }
    }
    return shared / labelled;
  }

  /** Of two middle values the greater, so that one bad atlas does not drag its only peer down. */
  private static double median(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
