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
  void aDoubtExpelsOnlyAMemberThatAlsoMatchesWorseAndAdmitsNoNewcomer() {
    List<Fit> fits =
        List.of(fit(0.8), fit(0.8), fit(0.75, "local"), fit(0.55, "slid"), fit(0.8, "new"));
    Membership next = Membership.of(fits, -1, true, List.of(0, 1, 2, 3));
    assertEquals(List.of(0, 1, 2), next.members());
    assertFalse(next.fits().get(2).isConfirmed());
  }
}
