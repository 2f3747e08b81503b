package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class NumbersTest {
  @Property(tries = 300, seed = "1")
  void aNumberIsSpelledWithoutExponentOrNeedlessZeros(
      @ForAll int digits, @ForAll @IntRange(min = -5, max = 15) int decimals) {
    BigDecimal exact = BigDecimal.valueOf(digits, decimals);
    assertEquals(
        exact.stripTrailingZeros().toPlainString(), Numbers.spelled(" ", exact.doubleValue()));
  }

  @Test
  void zeroHasNoSign() {
    assertEquals("0, 100, -0.5", Numbers.spelled(", ", -0.0, 100, -0.5));
  }
}
