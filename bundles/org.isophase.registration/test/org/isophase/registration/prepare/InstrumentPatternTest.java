package org.isophase.registration.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InstrumentPatternTest {
  private static final Grid GRID = Grid.of(96, 80);
  private static final Phantom CELLS = Phantom.blobs(2, 110, -20, 115, 2.5, 1);
  private static final Workers ONE = Workers.SERIAL;

  private static AffineTransform pose(int frame) {
    return AffineTransform.translation(1.7 * frame, -1.1 * frame);
  }

  /** Drifting cells, plus what the instrument adds to each frame. */
  private static List<ScalarImage> frames(int count, int step, IntFunction<float[]> added) {
    List<ScalarImage> frames = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      ScalarImage frame = CELLS.moved(pose(step * k)).on(GRID, 0.03, k);
      float[] extra = added.apply(k);
      IntStream.range(0, extra.length).forEach(i -> frame.values()[i] += extra[i]);
      frames.add(frame);
    }
    return frames;
  }

  private static void assertReveals(List<ScalarImage> frames, int step, String name) {
    InstrumentPattern pattern = InstrumentPattern.find(frames, ONE);
    assertTrue(pattern.toString().contains(name), pattern.toString());
    List<ScalarImage> bands =
        pattern.removedFrom(frames, ONE).stream().map(frame -> BandPass.of(frame, ONE)).toList();
    List<AffineTransform> shifts = BandCorrelation.shifts(bands, 0, false, ONE);
    for (int k = 1; k < frames.size(); k++) {
      assertArrayEquals(pose(step * k).offset(), shifts.get(k).offset(), 0.6, "frame " + k);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 0.7, 0.3", "6, 0.7, 0.3", "6, 0.2, -0.9"})
  void rippleWithANewPhaseInEachFrameIsNotched(int count, double across, double down) {
    assertReveals(
        frames(
            count,
            1,
            k ->
                new Phantom(x -> Math.sin(across * x[0] + down * x[1] + 2.2 * k * k + k))
                    .on(GRID)
                    .values()),
        1,
        "ripple");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7})
  void aBandOfLightInSomeFramesIsTakenAway(int count) {
    assertReveals(
        frames(
            count,
            1,
            k ->
                new Phantom(x -> k % 3 == 1 && Math.abs(x[1] - 20 - 6 * k) < 9 ? 9 : 0)
                    .on(GRID)
                    .values()),
        1,
        "rows");
  }

  @ParameterizedTest
  @CsvSource({"2, 5", "7, 1"})
  void dustIsLeftOut(int count, int step) {
    float[] dust = Phantom.blobs(2, 14, 0, 90, 1.3, 5).mapped(value -> 4 * value).on(GRID).values();
    assertReveals(frames(count, step, _ -> dust), step, "stands still");
  }

  @Test
  void aSlightMotionShowsBeneathASensorsPattern() {
    float[] sensor = new Phantom(_ -> 0).on(GRID, 0.5, 77).values();
    assertReveals(frames(2, 1, _ -> sensor), 1, "stands still");
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 1", "2, 4", "6, 0", "6, 1"})
  void aCleanSpecimenHasNoPattern(int count, int step) {
    assertEquals(
        "", InstrumentPattern.find(frames(count, step, _ -> new float[0]), ONE).toString());
  }

  /** As in a diffusion series, whose unweighted frames show much that the others lack. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8})
  void aChangeOfContrastIsNoMotionBeneathAPattern(int every) {
    Phantom fluid = Phantom.blobs(2, 60, 0, 96, 3, every);
    List<ScalarImage> frames =
        frames(8, 0, k -> fluid.mapped(value -> k % every == 0 ? 3 * value : 0).on(GRID).values());
    assertEquals("", InstrumentPattern.find(frames, ONE).toString());
    assertEquals("", InstrumentPattern.find(frames.subList(0, 2), ONE).toString());
  }

  @Test
  void aGratingThatMovesWithTheSpecimenIsNoRipple() {
    Phantom grating = new Phantom(x -> Math.sin(0.7 * x[0] + 0.3 * x[1]));
    List<ScalarImage> frames = frames(6, 1, k -> grating.moved(pose(k)).on(GRID).values());
    assertEquals("", InstrumentPattern.find(frames, ONE).toString());
  }
}
