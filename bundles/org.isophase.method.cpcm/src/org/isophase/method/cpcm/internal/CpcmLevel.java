package org.isophase.method.cpcm.internal;

import java.util.Arrays;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.fft.CorrelationPeak;
import org.isophase.fft.CrossSpectrum;
import org.isophase.fft.Fft;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/**
 * Both scans at one resolution, and the isotropic grid on which their shift is estimated. Threads
 * may share it.
 */
final class CpcmLevel {
  /**
   * Structure wider than this many voxels is dropped first, unless the published form is asked for.
   * Whitening would drop it anyway, and borders and masks then leave no edge.
   */
  private static final double DETAIL = 2.5;

  private final ScalarImage fixed;
  private final ScalarImage moving;
  private final ScalarImage movingDetail;
  private final boolean published;
  private final Content content;
  private final double spacing;
  private final Grid grid;
  private final ScalarImage fixedOnGrid;
  private final ComplexTensor fixedSpectrum;

  /** A level in which the content is about {@code voxelsAcross} wide. */
  CpcmLevel(RegistrationRequest request, Content content, int voxelsAcross, Workers workers) {
    this.content = content;
    spacing = Math.max(request.finestSpacing(), 2 * content.radius() / voxelsAcross);
    published = request.settings().get(CpcmMethod.PUBLISHED);
    ScalarImage fixedDetail = detail(request.fixed(), spacing, workers);
    movingDetail = detail(request.moving(), spacing, workers);
    fixed = published ? whole(request.fixed(), spacing, workers) : fixedDetail;
    moving = published ? whole(request.moving(), spacing, workers) : movingDetail;
    Grid unit =
        Grid.of(request.fixed().grid().shape().map(_ -> Fft.fastLength(2 * radius())).lengths());
    grid =
        unit.moved(
            AffineTransform.scaling(Vectors.filled(request.dimension(), spacing))
                .taking(unit.centre(), content.centre()));
    Resampler onto = Resampler.onto(grid, Interpolation.LINEAR);
    fixedOnGrid = onto.resample(fixedDetail, 0, workers);
    fixedSpectrum =
        Fft.forwardReal(
            (published ? onto.resample(fixed, 0, workers) : fixedOnGrid).tensor(), workers);
  }

  ScalarImage fixed() {
    return fixed;
  }

  ScalarImage moving() {
    return moving;
  }

  double spacing() {
    return spacing;
  }

  double[] centre() {
    return content.centre();
  }

  /** In voxels. */
  int radius() {
    return Math.max(4, (int) Math.round(content.radius() / spacing));
  }

  /** How far apart two transforms take the content, in voxels. */
  double distance(AffineTransform a, AffineTransform b) {
    return a.distance(b, content.centre(), content.radius()) / spacing;
  }

  /** The shift for which the moving image, seen through it and then the estimate, matches best. */
  AffineTransform update(AffineTransform estimate, boolean subVoxel, Workers workers) {
    ComplexTensor phase =
        phase(
            fixedSpectrum,
            Fft.forwardReal(seenThrough(moving, estimate, workers).tensor(), workers));
    CorrelationPeak peak = CorrelationPeak.of(phase, grid.shape().length(0), workers);
    return AffineTransform.translation(
        Vectors.times(subVoxel ? peak.refinedLag() : peak.lag(), spacing));
  }

  /** The correlation of the detail. What has left the field of view counts against it. */
  double score(AffineTransform estimate, Workers workers) {
    float[] a = fixedOnGrid.values();
    float[] b = seenThrough(movingDetail, estimate, workers).values();
    return Kernels.dot(a, 0, b, 0, a.length)
        / Math.sqrt(
            Kernels.dot(a, 0, a, 0, a.length) * Kernels.dot(b, 0, b, 0, a.length)
                + Double.MIN_NORMAL);
  }

  /**
   * The whitened cross spectrum. Frequencies that hold next to nothing stay weak, except in the
   * published form.
   */
  ComplexTensor phase(ComplexTensor ofFixed, ComplexTensor ofMoving) {
    ComplexTensor cross = CrossSpectrum.of(ofFixed, ofMoving);
    return CrossSpectrum.whitened(cross, published ? 0 : CrossSpectrum.meanMagnitude(cross));
  }

  private ScalarImage seenThrough(ScalarImage image, AffineTransform estimate, Workers workers) {
    return new Resampler(grid, estimate, Interpolation.LINEAR).resample(image, 0, workers);
  }

  static ScalarImage detail(Scan scan, double spacing, Workers workers) {
    ScalarImage image = scan.pyramid().nearest(spacing, workers);
    double[] sigmas =
        Arrays.stream(image.grid().spacings()).map(own -> DETAIL * spacing / own).toArray();
    return Filters.detail(image, sigmas, 0, workers);
  }

  private static ScalarImage whole(Scan scan, double spacing, Workers workers) {
    return scan.pyramid().nearest(spacing, workers).map(value -> Double.isNaN(value) ? 0 : value);
  }
}
