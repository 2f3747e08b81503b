package org.isophase.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;

/** Pairs that are registered as large ones are, through overviews that are made small here. */
class LargePairTest {
  private static final Grid PLANE = Grid.of(768, 768);
  private static final Grid SMALL = Grid.of(480, 480);
  private static final Engine ENGINE = Engine.load();

  /** Seeded values on a lattice, joined smoothly. */
  private static double noise(double[] point, double cell, long seed) {
    double sum = 0;
    for (int corner = 0; corner < 1 << point.length; corner++) {
      double weight = 1;
      long hash = seed;
      for (int axis = 0; axis < point.length; axis++) {
        double part = point[axis] / cell - Math.floor(point[axis] / cell);
        int side = corner >> axis & 1;
        weight *= 1 - side + (2 * side - 1) * part * part * (3 - 2 * part);
        hash = (hash + (long) Math.floor(point[axis] / cell) + side) * 0x9e3779b97f4a7c15L;
        hash ^= hash >>> 29;
      }
      sum += weight * (hash * 0xbf58476d1ce4e5b9L >>> 11) / 0x1p53;
    }
    return sum;
  }

  private static Phantom tissue(long detail) {
    return new Phantom(
        point -> noise(point, 31, 1) + noise(point, 11, 2) + noise(point, 3.3, detail) / 2);
  }

  private static Alignment register(ScalarImage fixed, ScalarImage moving, Model model, int shrink)
      throws Exception {
    int[] factors = fixed.grid().shape().lengths();
    Arrays.fill(factors, shrink);
    List<LazyImage> full =
        Stream.of(fixed, moving)
            .map(image -> Blocks.of(Image.of(image, PixelType.FLOAT32, Workers.SERIAL)))
            .toList();
    Task task =
        Task.of(
            Blocks.whole(Blocks.shrunk(full.get(0), factors), Workers.SERIAL),
            Blocks.whole(Blocks.shrunk(full.get(1), factors), Workers.SERIAL));
    return ENGINE.register(task.model(model).overviewsOf(full.get(0), full.get(1)), Monitor.NONE);
  }

  private static double worstCorner(AffineTransform truth, Alignment found, Grid grid) {
    return grid.corners().stream()
        .mapToDouble(
            corner -> Vectors.distance(truth.apply(corner), found.fixedToMoving().apply(corner)))
        .max()
        .orElseThrow();
  }

  @Test
  void anAffineMotionIsRefinedAcrossContrasts() throws Exception {
    AffineTransform truth =
        AffineTransform.of(new double[] {1.02, -0.06, 0.04, 0.99}, new double[] {21.3, -7.6});
    Alignment found =
        register(
            tissue(3).on(PLANE, 0.02, 1),
            tissue(3).mapped(value -> Math.exp(-value)).moved(truth).on(PLANE, 0.005, 2),
            Model.AFFINE,
            5);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertEquals(0, worstCorner(truth, found, PLANE), 0.05);
    assertEquals(List.of(), found.warnings());
  }

  @Test
  void aVolumeIsRefined() throws Exception {
    Grid grid = Grid.of(110, 100, 80);
    AffineTransform truth = Trials.motion(grid, 4, 3, 1);
    Alignment found =
        register(
            tissue(3).on(grid, 0.02, 1), tissue(3).moved(truth).on(grid, 0.02, 2), Model.RIGID, 3);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertEquals(0, worstCorner(truth, found, grid), 0.05);
  }

  @Test
  void aWarpThatTheOverviewsHideIsDoubted() throws Exception {
    Alignment found =
        register(
            tissue(3).seenThrough(new Wave(2, 2, 400)).on(PLANE, 0.02, 1),
            tissue(3).on(PLANE, 0.02, 2),
            Model.RIGID,
            6);
    assertFalse(found.verdict().isAligned());
    assertTrue(found.verdict().toString().contains("Seen closely"), found.toString());
  }

  private static double meanError(Transform truth, Alignment found, Grid grid) {
    var random = new SplittableRandom(1);
    List<double[]> points =
        Stream.generate(
                () ->
                    Arrays.stream(grid.shape().lengths())
                        .mapToDouble(length -> length * random.nextDouble(0.1, 0.9))
                        .toArray())
            .limit(500)
            .toList();
    return Arrays.stream(
            PointPairs.of(points, points.stream().map(truth::apply).toList())
                .distances(found.fixedToMoving()))
        .average()
        .orElseThrow();
  }

  @Test
  void aRippleThatTheOverviewsHideIsFollowedAcrossContrasts() throws Exception {
    Transform truth = Transform.chain(List.of(new Wave(2, 1.5, 130), new Wave(2, 6, 700)));
    Alignment found =
        register(
            tissue(3).seenThrough(truth).on(SMALL, 0.02, 1),
            tissue(3).mapped(value -> Math.exp(-value)).on(SMALL, 0.005, 2),
            Model.DEFORMABLE,
            8);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertEquals(0, meanError(truth, found, SMALL), 0.25);
  }

  @Test
  void aDeformedVolumeIsRefined() throws Exception {
    Grid grid = Grid.of(96, 88, 72);
    Transform truth = new Wave(3, 2, 80);
    Alignment found =
        register(
            tissue(3).seenThrough(truth).on(grid, 0.02, 1),
            tissue(3).on(grid, 0.02, 2),
            Model.DEFORMABLE,
            3);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertEquals(0, meanError(truth, found, grid), 0.15);
  }

  @Test
  void aRippleThatTheFieldCannotHoldIsDoubted() throws Exception {
    Alignment found =
        register(
            tissue(3).seenThrough(new Wave(2, 1.5, 16)).on(SMALL, 0.02, 1),
            tissue(3).on(SMALL, 0.02, 2),
            Model.DEFORMABLE,
            8);
    assertFalse(found.verdict().isAligned());
    assertTrue(found.verdict().toString().contains("Seen closely"), found.toString());
  }

  @Test
  void noiseThatHidesTheFinestDetailRaisesNoAlarm() throws Exception {
    Transform truth = new Wave(2, 4, 300);
    Alignment found =
        register(
            tissue(3).seenThrough(truth).on(SMALL, 0.15, 1),
            tissue(3).on(SMALL, 0.15, 2),
            Model.DEFORMABLE,
            4);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertTrue(found.warnings().toString().contains("checked only"), found.warnings().toString());
    assertEquals(0, meanError(truth, found, SMALL), 0.2);
  }
}
