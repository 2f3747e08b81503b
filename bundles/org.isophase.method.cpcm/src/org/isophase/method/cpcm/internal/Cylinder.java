package org.isophase.method.cpcm.internal;

import java.util.List;
import org.isophase.fft.CorrelationPeak;
import org.isophase.fft.Fft;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Estimates the rotation about one axis, and the shift along it, by phase correlation in
 * cylindrical coordinates.
 */
final class Cylinder {
  /** The paper's two estimators. */
  enum Estimator {
    BASIC,
    IMPROVED
  }

  private final Estimator estimator;
  private final CpcmLevel level;

  /**
   * Takes the cylinder's own coordinates, in voxels from its middle with the axis third, to the
   * fixed space.
   */
  private final AffineTransform frame;

  private final int radius;
  private final int height;
  private final int angles;
  private final List<ComplexTensor> fixedSpectra;

  /** The third column of {@code orientation} is the axis. */
  Cylinder(CpcmLevel level, AffineTransform orientation, Estimator estimator, Workers workers) {
    this.estimator = estimator;
    this.level = level;
    int n = orientation.dimension();
    frame =
        AffineTransform.of(Vectors.times(orientation.linear(), level.spacing()), level.centre());
    radius = level.radius();
    height = n == 2 ? 1 : Fft.fastLength(2 * radius);
    angles = anglesAt(radius);
    fixedSpectra = spectra(level.fixed(), AffineTransform.identity(n), workers);
  }

  /**
   * The update U for which the moving image, seen through U and then the estimate, matches best.
   */
  AffineTransform update(AffineTransform estimate, boolean subVoxel, Workers workers) {
    List<ComplexTensor> moving = spectra(level.moving(), estimate, workers);
    ComplexTensor sum =
        estimator == Estimator.BASIC
            ? level.phase(fixedSpectra.getFirst(), moving.getFirst())
            : summedLayers(moving);
    CorrelationPeak peak = CorrelationPeak.of(sum, angles, workers);
    double[] lag = subVoxel ? peak.refinedLag() : peak.lag();
    AffineTransform screw =
        Rotations.of(0, 0, 2 * Math.PI * lag[0] / angles)
            .then(AffineTransform.translation(0, 0, lag[1]));
    return frame.inverse().then(screw.withDimension(frame.dimension())).then(frame);
  }

  /**
   * Adding the layers' spectra adds their surfaces, each interpolated to the outermost layer's
   * angles.
   */
  private ComplexTensor summedLayers(List<ComplexTensor> moving) {
    int width = 2 * (angles / 2 + 1);
    float[] sum = new float[width * height];
    for (int layer = 0; layer < radius; layer++) {
      float[] phase = level.phase(fixedSpectra.get(layer), moving.get(layer)).values();
      int own = phase.length / height;
      for (int z = 0; z < height; z++) {
        for (int i = 0; i < own; i++) {
          sum[z * width + i] += phase[z * own + i];
        }
      }
    }
    return new ComplexTensor(Shape.of(width / 2, height), sum);
  }

  /**
   * One spectrum for each radius, sampled at 2πr angles; or, for the basic estimator, one of the
   * whole cylinder.
   */
  private List<ComplexTensor> spectra(
      ScalarImage image, AffineTransform fixedToImage, Workers workers) {
    AffineTransform toIndex =
        frame.then(fixedToImage).then(image.grid().physicalToIndex()).withDimension(3);
    if (estimator == Estimator.BASIC) {
      RealTensor volume = RealTensor.zeros(Shape.of(angles, height, radius));
      workers.forEach(
          radius,
          layer ->
              Layers.sample(
                  image,
                  toIndex,
                  layer + 1,
                  angles,
                  height,
                  volume.values(),
                  layer * angles * height));
      return List.of(Fft.forwardReal(volume, workers));
    }
    return workers.map(
        radius,
        layer -> {
          RealTensor sheet = RealTensor.zeros(Shape.of(anglesAt(layer + 1), height));
          Layers.sample(
              image, toIndex, layer + 1, sheet.shape().length(0), height, sheet.values(), 0);
          return Fft.forwardReal(sheet, Workers.SERIAL);
        });
  }

  private static int anglesAt(int radius) {
    return 2 * Fft.fastLength((int) Math.ceil(Math.PI * radius));
  }
}
