package org.isophase.job.unwarp.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.image.metadata.GradientTable;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;

/**
 * One echo-planar volume, ready to be compared.
 *
 * @param values in units of {@code bright}, with no gaps
 * @param bright the brightness of bright tissue
 */
record EchoPlanarScan(ImageFile file, ScalarImage values, double bright, PhaseEncoding encoding) {
  /** Frames up to this b-value, in s/mm², count as unweighted. */
  private static final double UNWEIGHTED = 50;

  /** Tissue has at least this share of the bright tissue's value. */
  private static final float TISSUE = 0.15f;

  /** Of a series it takes the first frame, or the first without diffusion weighting. */
  static EchoPlanarScan read(
      Path path, Optional<String> direction, Optional<Double> readout, JobContext context)
      throws InputException {
    ImageFile file = volume(path, context);
    Image image = file.image();
    double[] weights = image.gradients().flatMap(GradientTable::bValues).orElse(new double[0]);
    int frame =
        IntStream.range(0, weights.length)
            .filter(k -> weights[k] <= UNWEIGHTED)
            .findFirst()
            .orElse(0);
    ScalarImage given = image.brightness(frame, context.workers());
    float[] values = given.values();
    float bright = Statistics.quantileInPlace(values.clone(), values.length, 0.98);
    if (!(bright > 0 && Float.isFinite(bright)) || Intensities.of(values).isConstant()) {
      throw new InputException(path, "it shows nothing", "give a magnitude image");
    }

    return new EchoPlanarScan(
        file,
        given.map(value -> Double.isFinite(value) ? value / bright : 0),
        bright,
        PhaseEncoding.of(path, image.grid(), direction, readout, context.formatContext()));
  }

  static ImageFile volume(Path path, JobContext context) throws InputException {
    ImageFile file = context.formats().readImage(path, context.formatContext());
    Shape shape = file.image().grid().shape();
    if (shape.rank() != 3 || Arrays.stream(shape.lengths()).anyMatch(length -> length < 2)) {
      throw new InputException(path, "it is a single slice", "give a volume");
    }
    return file;
  }

  Grid grid() {
    return values.grid();
  }

  /** The values of another image on this grid where this one shows tissue. */
  double[] inTissue(float[] other) {
    return IntStream.range(0, other.length)
        .filter(i -> values.values()[i] > TISSUE)
        .mapToDouble(i -> other[i])
        .toArray();
  }

  /** The share of the tissue where a distortion is as steep as it may be, or steeper. */
  double shareFolding(Shifts shifts) {
    return Arrays.stream(inTissue(shifts.slopes()))
        .map(slope -> Math.abs(slope) > 0.98 * Shifts.STEEPEST ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** The shift, in voxels, that a hundredth of the tissue exceeds. */
  double largeShift(Shifts shifts) {
    return Statistics.quantile(
        Arrays.stream(inTissue(shifts.voxels())).map(Math::abs).toArray(), 0.99);
  }
}
