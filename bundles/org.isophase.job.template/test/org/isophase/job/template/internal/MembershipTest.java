package org.isophase.job.template.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import org.isophase.image.AffineTransform;
import org.junit.jupiter.api.Test;

class MembershipTest {
  private static Fit fit(double correlation, String... reasons) {
    return new Fit(
        AffineTransform.identity(2), new IntensityMatch(correlation, 0, 1), List.of(reasons));
  }

  @Test
  void aDoubtfulImageGoesInOnlyIfItMatchesAnAverageAsWellAsTheOthers() {
    List<Fit> fits = List.of(fit(0.8), fit(0.8), fit(0.76, "local"), fit(0.65, "slid"));
    Membership later = Membership.of(fits, -1, true);
    assertEquals(List.of(0, 1, 2), later.members());
    assertFalse(later.fits().get(2).isConfirmed());
    assertEquals(List.of(0, 1), Membership.of(fits, 0, true).members());
  }
}
