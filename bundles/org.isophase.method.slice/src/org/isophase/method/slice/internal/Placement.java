package org.isophase.method.slice.internal;

import java.util.Comparator;
import org.isophase.image.AffineTransform;

/** A pose of the slice, and its score. */
record Placement(AffineTransform pose, double score) {
  static final Comparator<Placement> BEST_FIRST =
      Comparator.comparingDouble(placement -> -placement.score);

  /** The search stops after this many sweeps even if it still gains. */
  private static final int MOST_SWEEPS = 40;

  static Placement of(AffineTransform pose, Cut cut) {
    return new Placement(pose, cut.score(pose));
  }

  /**
   * Hooke and Jeeves's pattern search: tries a step each way, goes on in what gained, and halves
   * the step when none gains.
   */
  Placement climbed(Cut cut, Moves moves, double firstStep, double lastStep) {
    Placement best = of(pose, cut);
    double step = firstStep;
    for (int sweep = 0; sweep < MOST_SWEEPS && step >= lastStep; sweep++) {
      Placement before = best;
      for (int move = 0; move < moves.count(); move++) {
        Placement next = of(moves.moved(best.pose, move, step), cut);
        next = next.score > best.score ? next : of(moves.moved(best.pose, move, -step), cut);
        best = next.score > best.score ? next : best;
      }
      step = best == before ? step / 2 : step;
      // A tilt and a depth trade against each other, in a valley that single steps cross and cross
      // again.
      AffineTransform onward = before.pose.inverse().then(best.pose);
      for (int leap = 0; best != before && leap < MOST_SWEEPS; leap++) {
        before = best;
        Placement next = of(best.pose.then(onward), cut);
        best = next.score > best.score ? next : best;
      }
    }
    return best;
  }
}
