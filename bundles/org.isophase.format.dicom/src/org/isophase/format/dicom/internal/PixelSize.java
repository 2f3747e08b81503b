package org.isophase.format.dicom.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.isophase.image.Vectors;

/** Finds the size of a pixel, which each modality keeps in a place of its own. */
final class PixelSize {
  private static final int CENTIMETRES = 3;
  private static final int PLANE_REGION = 1;

  private PixelSize() {}

  /** The millimetres between rows and between columns; empty if the frame has no size. */
  static Optional<double[]> of(Dataset frame, Consumer<String> notes) {
    return ultrasound(frame, notes)
        .or(() -> pair(frame, Tag.PIXEL_SPACING))
        .or(() -> projected(frame, notes))
        .or(() -> pair(frame, Tag.SCANNED_PIXEL_SPACING));
  }

  /** The height and the width of a pixel that has no size, in widths. */
  static double[] shape(Dataset frame) {
    return pair(frame, Tag.PIXEL_ASPECT_RATIO)
        .map(ratio -> new double[] {ratio[0] / ratio[1], 1})
        .orElse(new double[] {1, 1});
  }

  private static Optional<double[]> projected(Dataset frame, Consumer<String> notes) {
    Optional<double[]> size =
        pair(frame, Tag.RT_PIXEL_SPACING).or(() -> pair(frame, Tag.IMAGER_PIXEL_SPACING));
    size.ifPresent(
        _ -> notes.accept("its pixel size is that at the detector, where the body is magnified"));
    return size;
  }

  /** Part 3, C.8.5.5. Regions of spectra and traces have an axis of time. */
  private static Optional<double[]> ultrasound(Dataset frame, Consumer<String> notes) {
    List<double[]> sizes =
        frame.items(Tag.ULTRASOUND_REGIONS).stream()
            .filter(
                region ->
                    region.hint(Tag.REGION_UNIT_X) == CENTIMETRES
                        && region.hint(Tag.REGION_UNIT_Y) == CENTIMETRES)
            .sorted(Comparator.comparing(region -> region.hint(Tag.REGION_FORMAT) != PLANE_REGION))
            .map(
                region ->
                    new double[] {
                      10 * Math.abs(region.hint(Tag.REGION_DELTA_Y)),
                      10 * Math.abs(region.hint(Tag.REGION_DELTA_X))
                    })
            .filter(size -> size[0] * size[1] > 0)
            .toList();
    if (sizes.stream()
        .anyMatch(size -> Vectors.distance(size, sizes.getFirst()) > 1e-3 * size[0])) {
      notes.accept("its ultrasound regions differ in pixel size, and the first one's is used");
    }
    return sizes.stream().findFirst();
  }

  private static Optional<double[]> pair(Dataset frame, Tag tag) {
    double[] numbers = frame.numbers(tag);
    // A few writers give one number for square pixels.
    return Optional.of(numbers.length == 1 ? new double[] {numbers[0], numbers[0]} : numbers)
        .filter(pair -> pair.length == 2 && pair[0] * pair[1] != 0);
  }
}
