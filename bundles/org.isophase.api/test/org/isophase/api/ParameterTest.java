package org.isophase.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParameterTest {
  private enum Measure {
    MEAN_SQUARES,
    MUTUAL_INFORMATION
  }

  private static final Parameter<Double> WIDTH =
      Parameter.number("width", 0.5, -1000, 1000, "A width.").withUnit("mm");
  private static final Parameter<Integer> ROUNDS =
      Parameter.integer("rounds", 3, 1, 20, "How often.");

  @Property(tries = 200, seed = "1")
  void numbersSurviveTheirText(@ForAll @DoubleRange(min = -1000, max = 1000) double value) {
    assertEquals(value / 7, Settings.DEFAULTS.with(WIDTH, value / 7).get(WIDTH));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "21", "2.5", "NaN", "", "2,0", "3d"})
  void refusalNamesWhatIsAllowed(String text) {
    var refusal =
        assertThrows(
            IllegalArgumentException.class, () -> Settings.DEFAULTS.withText(ROUNDS, text));
    assertEquals(
        "'" + text + "' is not allowed; give a whole number from 1 to 20", refusal.getMessage());
  }

  @Test
  void choicesAndFlagsAreReadInAnyCase() {
    var measure = Parameter.choice("measure", Measure.MEAN_SQUARES, "What to optimise.");
    assertEquals(List.of("mean-squares", "mutual-information"), measure.choices());
    assertEquals(Measure.MUTUAL_INFORMATION, measure.parse(" Mutual-INFORMATION"));
    assertFalse(Parameter.flag("weighted", true, "Whether to weigh.").parse("False"));
  }

  @Test
  void twoMethodsMayShareAKey() {
    Parameter<Integer> other = Parameter.integer("rounds", 9, 1, 20, "How often.");
    Settings settings = Settings.DEFAULTS.with(ROUNDS, 5);
    assertEquals(List.of(5, 9), List.of(settings.get(ROUNDS), settings.get(other)));
    assertThrows(
        IllegalArgumentException.class,
        () -> MethodDescription.builder("a", "A").parameters(ROUNDS, other));
  }

  @Test
  void idsThatComeAndGoAreAskedForEachTime() {
    SequencedMap<String, String> ids = new LinkedHashMap<>(Map.of("a", "First."));
    Parameter<String> metric = Parameter.oneOf("metric", "a", () -> ids, "Which.");
    assertThrows(IllegalArgumentException.class, () -> metric.parse("b"));
    ids.put("b", "Second.");
    assertEquals("b", metric.parse(" B"));
    assertEquals("Which. a: First. b: Second.", metric.help());
  }
}
