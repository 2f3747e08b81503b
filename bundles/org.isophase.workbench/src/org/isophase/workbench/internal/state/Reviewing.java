package org.isophase.workbench.internal.state;

import org.isophase.workbench.internal.stored.Review;

/** A cohort under review, and the row that the user is at. */
public record Reviewing(Review review, int index) {
  /** That row. */
  public Review.Row row() {
    return review.rows().get(index);
  }
}
