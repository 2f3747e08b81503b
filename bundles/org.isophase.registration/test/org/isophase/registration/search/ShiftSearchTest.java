package org.isophase.registration.search;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class ShiftSearchTest {
  private static final Workers ONE = Workers.SERIAL;

  private static ScalarImage noise(long seed, int... lengths) {
    var random = new SplittableRandom(seed);
    Grid grid = Grid.of(lengths);
    float[] values = new float[grid.shape().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return new ScalarImage(grid, values);
  }

  private static ScalarImage crop(ScalarImage scene, int[] first, int... lengths) {
    return new ScalarImage(
        Grid.of(lengths), scene.tensor().crop(first, Shape.of(lengths)).values());
  }

  private static ShiftScores scores(ScalarImage fixed, ScalarImage moving, int bin) {
    var search =
        ShiftSearch.overlapping(fixed.grid().shape(), moving.grid().shape(), 0.2)
            .withEnergyBinned(bin);
    return search.scores(search.prepare(fixed, ONE), search.prepare(moving, ONE), ONE);
  }

  @Test
  void findsShiftsBeyondHalfTheWidthBetweenUnequalVolumes() {
    ScalarImage scene = noise(1, 50, 30, 20);
    ScalarImage fixed = crop(scene, new int[] {17, 0, 3}, 24, 20, 12);
    ScalarImage moving = crop(scene, new int[] {0, 6, 0}, 26, 18, 16);
    for (int bin : new int[] {1, 4}) {
      assertArrayEquals(
          new double[] {17, -6, 3}, scores(fixed, moving, bin).peaks(1).getFirst().shift(), 0.1);
    }
    assertEquals(1, ShiftSearch.correlation(fixed, moving, new double[] {17, -6, 3}), 1e-6);
  }

  @Test
  void scoresAreTheDirectSumsOverWhatIsNotMasked() {
    ScalarImage fixed = noise(2, 9, 7);
    ScalarImage moving = noise(3, 8, 11);
    fixed.values()[12] = Float.NaN;
    moving.values()[40] = Float.NaN;
    for (ShiftScores.Peak peak : scores(fixed, moving, 1).withLeastOverlap(0.2).peaks(5)) {
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < fixed.values().length; i++) {
        int x = i % 9 + (int) Math.round(peak.shift()[0]);
        int y = i / 9 + (int) Math.round(peak.shift()[1]);
        float product =
            x < 0 || x > 7 || y < 0 || y > 10 ? 0 : fixed.values()[i] * moving.values()[8 * y + x];
        sum += Float.isNaN(product) ? 0 : product;
        squares += Float.isNaN(product) ? 0 : product * product;
      }
      assertEquals(sum / Math.sqrt(squares), peak.score(), 1e-3);
    }
  }

  @Test
  void unrelatedImagesStayNearChance() {
    ShiftScores scores = scores(noise(4, 40, 40), noise(5, 40, 40), 1);
    assertEquals(1, scores.spread(), 0.15);
    assertTrue(scores.peaks(1).getFirst().score() < 5);
  }

  @Test
  void anInvertedContrastMatchesWithoutTheSignUnlessItsShiftIsForbidden() {
    ScalarImage scene = noise(6, 40, 40);
    ScalarImage moving = crop(scene, new int[] {4, 0}, 30, 30);
    for (int i = 0; i < moving.values().length; i++) {
      moving.values()[i] *= -1;
    }
    ShiftScores scores = scores(crop(scene, new int[2], 30, 30), moving, 1).unsigned();
    assertArrayEquals(new double[] {-4, 0}, scores.peaks(1).getFirst().shift(), 0.1);
    assertTrue(scores.peaks(1, shift -> shift[0] > -2).getFirst().score() < 5);
  }
}
