package org.isophase.format.tiff.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.isophase.tensor.Shape;

/**
 * What a file says of the size and the values of its pixels.
 *
 * @param spacings in millimetres along x, y and z; NaN where the file gives none
 * @param extras ImageJ's fields and our own
 * @param looks of the channels, if the file names them
 */
record Calibration(
    double[] spacings, double frameSeconds, HeaderFields extras, List<ChannelLook> looks) {
  /**
   * Our field for a geometry that spacings alone do not give: the rows of the matrix, then the
   * origin.
   */
  static final String PLACEMENT = "isophase_index_to_lps";

  /** Our field for the meaning of the channels. */
  static final String CHANNEL_KIND = "isophase_channels";

  /** Our field for what the values stand for. */
  static final String MEANING = "isophase_meaning";

  static final Calibration PIXELS = of(Double.NaN, Double.NaN, Double.NaN);

  /** Spacings in millimetres, of which zero too stands for an unknown one. */
  static Calibration of(double... millimetres) {
    return new Calibration(
        Arrays.stream(millimetres).map(Calibration::known).toArray(),
        1,
        new HeaderFields(),
        List.of());
  }

  boolean isPhysical() {
    return !Double.isNaN(spacings[0]);
  }

  Calibration withDepth(double millimetres) {
    return new Calibration(
        new double[] {spacings[0], spacings[1], known(millimetres)}, frameSeconds, extras, looks);
  }

  Calibration timed(double seconds) {
    return new Calibration(spacings, seconds, extras, looks);
  }

  Calibration with(HeaderFields fields) {
    return new Calibration(spacings, frameSeconds, fields, looks);
  }

  Calibration withLooks(List<ChannelLook> others) {
    return new Calibration(spacings, frameSeconds, extras, others);
  }

  Grid grid(int width, int height, int slices, Consumer<String> warnings) {
    Optional<double[]> stated = extras.find(PLACEMENT).map(Numbers::of);
    int n = slices > 1 || stated.filter(numbers -> numbers.length != 6).isPresent() ? 3 : 2;
    Shape shape = Shape.of(Arrays.copyOf(new int[] {width, height, slices}, n));
    if (stated.isPresent()) {
      var placed =
          new Grid(
              shape,
              AffineTransform.of(
                  Arrays.copyOf(stated.get(), n * n),
                  Arrays.copyOfRange(stated.get(), n * n, n * n + n)));
      // Whoever corrects the pixel size with another program leaves our field as it was.
      double[] factors =
          IntStream.range(0, n)
              .mapToDouble(axis -> spacings[axis] / placed.spacing(axis))
              .map(factor -> Math.abs(factor - 1) > 1e-5 ? factor : 1)
              .toArray();
      return new Grid(shape, AffineTransform.scaling(factors).then(placed.indexToPhysical()));
    }
    if (n == 3 && isPhysical() == Double.isNaN(spacings[2])) {
      warnings.accept(
          isPhysical()
              ? "it gives no distance between its slices, so a pixel's width is assumed"
              : "it gives a distance between its slices but no pixel size, so it is read in"
                  + " pixels");
    }
    double[] steps =
        Arrays.stream(spacings)
            .map(step -> !isPhysical() ? 1 : Double.isNaN(step) ? spacings[0] : step)
            .toArray();
    // ImageJ names the pixel at which the coordinates are zero.
    double[] zero =
        Stream.of("xorigin", "yorigin", "zorigin")
            .mapToDouble(name -> extras.number(name, 0))
            .toArray();
    return new Grid(
        shape, AffineTransform.scaling(steps).taking(zero, new double[3]).withDimension(n));
  }

  private static double known(double spacing) {
    return spacing != 0 && Double.isFinite(spacing) ? Math.abs(spacing) : Double.NaN;
  }
}
