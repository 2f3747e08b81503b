package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PointPairsTest {
  private static final AffineTransform STILL = AffineTransform.identity(3);
  private final Random random = new Random(1);

  @Test
  void eachFitRecoversATransformOfItsFamily() {
    for (int trial = 0; trial < 30; trial++) {
      AffineTransform rigid = rigid();
      AffineTransform similar = rigid.then(AffineTransform.scaling(1.7, 1.7, 1.7));
      AffineTransform affine = rigid().then(AffineTransform.scaling(0.5, 1, -2)).then(rigid);
      AffineTransform shift = AffineTransform.translation(point());
      assertSame(shift, through(shift, 1).fitTranslation(STILL));
      assertSame(rigid, through(rigid, 5).fitRigid(STILL));
      assertSame(similar, through(similar, 5).fitSimilarity(STILL));
      assertSame(affine, through(affine, 9).fitAffine(STILL));
      assertEquals(1, through(affine, 9).fitRigid(STILL).determinant(), 1e-9);
    }
  }

  @Test
  void aWeightOfTwoIsAPairGivenTwice() {
    PointPairs noisy = through(rigid(), 5).with(point(), point());
    PointPairs twice = noisy.with(noisy.fixed().getLast(), noisy.moving().getLast());
    PointPairs heavy = noisy.weighted(1, 1, 1, 1, 1, 2);
    assertSame(twice.fitSimilarity(STILL), heavy.fitSimilarity(STILL));
    assertSame(twice.fitAffine(STILL), heavy.fitAffine(STILL));
  }

  @Test
  void whatThePointsLeaveOpenComesFromTheGuess() {
    AffineTransform truth = rigid();
    for (int count = 0; count < 3; count++) {
      PointPairs few = through(truth, count);
      assertSame(truth, few.fitRigid(truth));
      assertSame(truth, few.fitSimilarity(truth));
      assertSame(truth, few.fitAffine(truth));
    }
  }

  @Test
  void outliersAreDropped() {
    AffineTransform truth = rigid();
    PointPairs spoilt = through(truth, 20).with(point(), point()).with(point(), point());
    assertSame(truth, spoilt.fitWithoutOutliers(pairs -> pairs.fitRigid(STILL)));
  }

  private PointPairs through(AffineTransform truth, int count) {
    List<double[]> points = Stream.generate(this::point).limit(count).toList();
    List<double[]> partners = new ArrayList<>();
    points.forEach(point -> partners.add(truth.apply(point)));
    return PointPairs.of(points, partners);
  }

  private double[] point() {
    return random.doubles(3, -50, 50).toArray();
  }

  private AffineTransform rigid() {
    double[] x = Vectors.unit(point());
    double[] y = Vectors.unit(Vectors.cross(x, point()));
    double[] z = Vectors.cross(x, y);
    return AffineTransform.of(
        new double[] {x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]}, point());
  }

  private static void assertSame(AffineTransform expected, AffineTransform found) {
    assertArrayEquals(expected.linear(), found.linear(), 1e-5);
    assertArrayEquals(expected.offset(), found.offset(), 1e-3);
  }
}
