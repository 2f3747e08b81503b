package org.isophase.workbench.internal.state;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Scene;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class MaximumProjectionTest {
  @Test
  void everySliceShowsTheGreatestValueAlongItsLineOfSight() {
    Grid grid = Grid.of(5, 6, 7);
    float[] values = new float[grid.shape().size()];
    values[grid.shape().offset(1, 2, 3)] = 9;
    Layer layer = new Layer(new ScalarImage(grid, values), 0, 9, ColourMap.GREY);
    var scene =
        new Scene(
            layer,
            layer,
            AffineTransform.translation(-1, -1, -1),
            Scene.Mode.BLEND,
            0.5,
            Scene.Overlay.NONE);
    var projection = new MaximumProjection(Workers.SERIAL);
    for (ViewPlane plane : ViewPlane.of(grid)) {
      Scene shown = projection.of(scene, Viewport.around(plane, grid, grid.centre(), 1));
      double[] far = Vectors.plus(new double[] {1, 2, 3}, plane.normal());
      assertEquals(9, shown.fixed().at(far).orElseThrow());
      assertEquals(0, shown.moving().at(far).orElseThrow());
      assertEquals(9, shown.moving().at(Vectors.plus(far, new double[] {1, 1, 1})).orElseThrow());
    }
  }
}
