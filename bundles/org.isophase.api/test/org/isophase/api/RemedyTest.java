package org.isophase.api;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Locale;
import org.isophase.api.format.InputException;
import org.junit.jupiter.api.Test;

class RemedyTest {
  private static final Wording SHOUTING = option -> option.key().toUpperCase(Locale.ROOT);
  private static final Remedy REMEDY =
      Remedy.of("allow more motion").with("model", "affine").or("give masks").with("a").with("b");

  @Test
  void eachFrontEndNamesTheOptions() {
    assertEquals("allow more motion (model=affine), or give masks (a, b)", REMEDY.toString());
    assertEquals("allow more motion (MODEL), or give masks (A, B)", REMEDY.text(SHOUTING));
    assertEquals(
        List.of("model", "a", "b"), REMEDY.options().stream().map(OptionValue::key).toList());
  }

  @Test
  void refusalKeepsItsPartsUntilItIsWorded() {
    var refusal =
        new InputException(OptionValue.of("size", "3"), "it is odd", Remedy.moreMemory(500));
    assertEquals("size=3: it is odd; allow more (-Xmx500m)", refusal.getMessage());
    assertEquals("SIZE: it is odd; allow more (MEMORY)", refusal.text(SHOUTING));
  }

  @Test
  void doubtReadsAsSentences() {
    Evidence evidence =
        Evidence.NONE.withDoubt(Doubt.of("It is off.", Remedy.of("look").with("x")));
    assertEquals(
        List.of("It is off. Look (X)."),
        Verdict.of(evidence.doubtValues(), evidence).reasons(SHOUTING));
  }
}
