package org.isophase.workbench.internal.state;

import java.util.Optional;
import org.isophase.workbench.internal.stored.Review;

/**
 * A cohort under review, and the row that the user is at.
 *
 * @param undone how the review stood before the last decision, at that decision's row
 */
public record Reviewing(Review review, int index, Optional<Reviewing> undone) {
  /** That row. */
  public Review.Row row() {
    return review.rows().get(index);
  }

  /** The same review at another row. */
  public Reviewing at(int other) {
    return new Reviewing(review, other, undone);
  }
}
