package org.isophase.product.tests;

import java.util.List;
import java.util.Random;
import org.isophase.api.format.FormatContext;
import org.isophase.engine.Engine;
import org.isophase.engine.Formats;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The product's formats, for tests that read and write in their own process. */
final class Installed {
  static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL);
  static final Formats FORMATS = Engine.load().formats();

  private Installed() {}

  /** A grid that is turned about every axis, with unequal spacings. */
  static Grid oblique(double turn, int... lengths) {
    return new Grid(
        Shape.of(lengths),
        AffineTransform.scaling(1.1, 0.9, 1.4)
            .then(Rotations.of(0.6 * turn, -turn, 0.3 * turn))
            .taking(Grid.of(lengths).centre(), new double[] {20, 20, 20}));
  }

  /** An image of seeded bits that are finite in every type. */
  static Image random(Grid grid, PixelType type, Channels kind, int channels, int frames) {
    var random = new Random(1);
    List<Samples> planes = Samples.zeros(type, grid.shape().size(), (long) channels * frames);
    for (Samples plane : planes) {
      random.nextBytes(plane.bytes());
      for (int i = 0; !type.isInteger() && i < plane.count(); i++) {
        plane.set(i, random.nextGaussian());
      }
    }
    return Image.of(grid, kind, frames, planes);
  }
}
