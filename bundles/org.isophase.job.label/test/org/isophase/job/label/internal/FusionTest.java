package org.isophase.job.label.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.Doubt;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class FusionTest {
  private static final Grid GRID = Grid.of(40, 40);
  private static final PaddedGrid CANVAS = new PaddedGrid(GRID);

  /** A bright half plane from a column on, with some texture. */
  private static float[] scene(int edge) {
    float[] values = new float[GRID.shape().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) ((i % 40 >= edge ? 0.8 : 0.2) + 0.05 * Math.sin(i / 40));
    }
    return values;
  }

  private static char[] labels(int edge) {
    char[] codes = new char[GRID.shape().size()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = (char) (i % 40 >= edge ? 1 : 0);
    }
    return codes;
  }

  private static RegisteredAtlas atlas(int edge, Verdict verdict) {
    return atlas(edge, 0, verdict);
  }

  private static RegisteredAtlas atlas(int edge, double shift, Verdict verdict) {
    AffineTransform pose = AffineTransform.translation(shift, 0);
    var image = new ScalarImage(GRID, scene(edge));
    return new RegisteredAtlas(
        new Atlas("at" + edge, Path.of("a"), Path.of("b")),
        pose,
        verdict,
        WarpedAtlas.of(CANVAS, pose, image, GRID, labels(edge), Workers.SERIAL),
        new PatchSimilarity(0.8, true));
  }

  private static LabelFusion fused(int... edges) {
    List<RegisteredAtlas> candidates =
        Arrays.stream(edges).mapToObj(e -> atlas(e, Verdict.ALIGNED)).toList();
    return LabelFusion.of(CANVAS, CANVAS.padded(scene(20)), candidates, 2, Monitor.NONE);
  }

  @Test
  void theOneAtlasThatLooksRightOutvotesThreeThatErrAlike() {
    LabelFusion fusion = fused(23, 23, 23, 20);
    assertArrayEquals(labels(20), fusion.codes());
    assertEquals(1, fusion.confidence()[0], 1e-6);
    float disputed = fusion.confidence()[20 * 40 + 21];
    assertTrue(disputed > 0.5 && disputed < 1, "confidence " + disputed);
  }

  @Test
  void theSearchMendsAMissOfOneVoxel() {
    assertArrayEquals(labels(20), fused(21).codes());
  }

  @Test
  void aBorderWithinAVoxelSplitsItsVote() {
    List<RegisteredAtlas> candidates = List.of(atlas(20, 0.25, Verdict.ALIGNED));
    LabelFusion fusion =
        LabelFusion.of(CANVAS, CANVAS.padded(scene(20)), candidates, 2, Monitor.NONE);
    assertArrayEquals(labels(20), fusion.codes());
    assertEquals(0.75, fusion.confidence()[20 * 40 + 19], 1e-3);
    assertEquals(1, fusion.confidence()[20 * 40 + 20], 1e-3);
  }

  /** The labels of a scan from one atlas, whose own edge and border may differ. */
  private static LabelFusion refined(float[] scan, int atlasEdge, int border) {
    AffineTransform pose = AffineTransform.identity(2);
    var image = new ScalarImage(GRID, scene(atlasEdge));
    var atlas =
        new RegisteredAtlas(
            new Atlas("atlas", Path.of("a"), Path.of("b")),
            pose,
            Verdict.ALIGNED,
            WarpedAtlas.of(CANVAS, pose, image, GRID, labels(border), Workers.SERIAL),
            new PatchSimilarity(0.8, true));
    float[] confidence = new float[scan.length];
    Arrays.fill(confidence, 1);
    var fusion = new LabelFusion(labels(border), confidence);
    new BorderRefinement(CANVAS, Workers.SERIAL)
        .refine(fusion, CANVAS.padded(scan), List.of(atlas));
    return fusion;
  }

  @Test
  void aBorderMovesToThePlainEdgeBesideItInEitherContrast() {
    for (int border : new int[] {19, 20, 21}) {
      float[] scan = scene(20);
      assertArrayEquals(labels(20), refined(scan, border, border).codes());
      for (int i = 0; i < scan.length; i++) {
        scan[i] = 1 - scan[i];
      }
      assertArrayEquals(labels(20), refined(scan, border, border).codes());
    }
    float moved = refined(scene(20), 21, 21).confidence()[20 * 40 + 20];
    assertTrue(moved > 0.5 && moved < 1, "confidence " + moved);
  }

  @Test
  void aBorderThatTheAtlasDrawsBesideItsEdgeStaysThere() {
    assertArrayEquals(labels(21), refined(scene(20), 20, 21).codes());
  }

  @Property(tries = 20, seed = "1")
  void aBorderBetweenLabelsThatLookAlikeStays(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    float[] scan = new float[GRID.shape().size()];
    for (int i = 0; i < scan.length; i++) {
      scan[i] = (float) random.nextGaussian(0.5, 0.08);
    }
    assertArrayEquals(labels(20), refined(scan, 20, 20).codes());
  }

  @Property(tries = 30, seed = "1")
  void copiesOfAnAtlasGainNoWeightTogether(@ForAll @IntRange(min = 1, max = 12) int copies) {
    List<float[]> errors = new ArrayList<>(Collections.nCopies(copies, new float[] {4, 0}));
    errors.add(new float[] {0, 4});
    double[] weights = JointWeights.weights(errors);
    assertEquals(1, Arrays.stream(weights).sum(), 1e-9);
    assertEquals(0.5, weights[copies], 0.01);
  }

  @Test
  void anUnconfirmedAtlasVotesOnlyIfTheOthersBearItOut() {
    Verdict doubtful = Verdict.of(List.of(Doubt.of("Too little structure.")));
    List<RegisteredAtlas> candidates =
        List.of(
            atlas(20, Verdict.ALIGNED),
            atlas(21, Verdict.ALIGNED),
            atlas(19, doubtful),
            atlas(36, doubtful),
            atlas(38, Verdict.ALIGNED));
    List<AtlasSelection.Decision> decisions = AtlasSelection.of(candidates, Workers.SERIAL);
    assertEquals(
        List.of("aligned", "aligned", "confirmed by the others", "left out", "left out"),
        decisions.stream().map(AtlasSelection.Decision::standing).toList());
    assertEquals(2, AtlasSelection.verdict(decisions).doubts().size());
  }

  @Test
  void withNoAtlasConfirmedAllVoteAndTheResultIsDoubtful() {
    Verdict doubtful = Verdict.of(List.of(Doubt.of("Too little structure.")));
    List<AtlasSelection.Decision> decisions =
        AtlasSelection.of(List.of(atlas(20, doubtful), atlas(21, doubtful)), Workers.SERIAL);
    assertTrue(decisions.stream().allMatch(AtlasSelection.Decision::votes));
    assertFalse(AtlasSelection.verdict(decisions).isAligned());
  }
}
