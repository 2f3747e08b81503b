package org.isophase.job.fuse.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;
import org.junit.jupiter.api.Test;

class BandTest {
  /** Voxels four times as thick reach a quarter of the way to the fine grid's limit, 16. */
  @Test
  void thickSlicesCoverOnlyLowFrequenciesAcrossThem() {
    Grid fine = Grid.of(32, 32, 32);
    Band band = Band.of(new Grid(Shape.of(8, 32, 32), AffineTransform.scaling(4, 1, 1)), fine);
    float[] weights = new float[6];
    band.weigh(0, 15, -15, weights);
    assertArrayEquals(new float[] {1, 1, 1, 1, 0.02f, 0}, weights);
  }

  @Test
  void theBandTurnsWithItsScan() {
    AffineTransform firstAxisAlongY =
        AffineTransform.of(new double[] {0, 1, 0, 4, 0, 0, 0, 0, 1}, new double[3]);
    Band band = Band.of(new Grid(Shape.of(8, 32, 32), firstAxisAlongY), Grid.of(32, 32, 32));
    float[] weight = new float[1];
    band.weigh(15, 3, 0, weight);
    assertEquals(1, weight[0]);
    band.weigh(3, 15, 0, weight);
    assertEquals(0, weight[0]);
  }
}
