package org.isophase.results.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.format.InputException;
import org.junit.jupiter.api.Test;

class JobDescriptionTest {
  private static final JobDescription JOB = JobDescription.of("job", "Job", "Works.");
  private static final Option<Integer> SIZE = Option.integer("size", -3, 40, "");

  @Property(tries = 60, seed = "1")
  void wholeNumbersAreTakenWithinTheirRange(@ForAll @IntRange(min = -10, max = 50) int value)
      throws InputException {
    if (value >= -3 && value <= 40) {
      assertEquals(value, Arguments.NONE.with(SIZE, "1").with(SIZE, " " + value).get(SIZE));
    } else {
      assertThrows(InputException.class, () -> Arguments.NONE.with(SIZE, Integer.toString(value)));
    }
  }

  @Test
  void ambiguousDescriptionsAreRefused() {
    Option<Path> files = Option.input("files", "FILE", "").operand().repeated();
    assertThrows(IllegalArgumentException.class, () -> JOB.with(SIZE, SIZE));
    assertThrows(IllegalArgumentException.class, () -> JOB.with(Option.flag("force", "")));
    assertThrows(IllegalArgumentException.class, () -> JOB.with(files, SIZE.operand()));
    assertThrows(IllegalArgumentException.class, () -> Option.flag("$(x)", ""));
  }

  @Test
  void missingValuesAreRefused() throws Exception {
    Option<Path> pair = Option.input("pair", "IMAGE LABELS", "").required().repeated();
    Arguments half = Arguments.NONE.with(pair, "a");
    assertThrows(InputException.class, () -> JOB.with(pair).check(Arguments.NONE));
    assertThrows(InputException.class, () -> JOB.with(pair).check(half));
    assertEquals(List.of(Path.of("a"), Path.of("b")), half.with(pair, "b").all(pair));
  }
}
