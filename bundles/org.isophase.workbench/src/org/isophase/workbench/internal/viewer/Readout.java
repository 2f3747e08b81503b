package org.isophase.workbench.internal.viewer;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.Vectors;
import org.isophase.report.Report;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Microscopy;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;

/** The line that tells a point's position, and what each image and map has there. */
final class Readout {
  private static final String GAP = "      ";

  private Readout() {}

  static String at(double[] point, OpenWork work) {
    Document document = work.document();
    if (!(document.ground().orElse(null) instanceof Side ground)) {
      return "";
    }
    Sight sight = work.sight();
    int n = document.dimension();
    double size = work.viewing().camera().voxel();
    Microscopy.Unit unit = Microscopy.unit(ground);
    StringBuilder text =
        new StringBuilder(
            " "
                + tuple(
                    Vectors.times(point, unit.factor()),
                    n,
                    size * unit.factor() < 0.1 ? "%.3f" : "%.1f")
                + " "
                + unit.name()
                + (n == 3 && Microscopy.isAnatomical(ground) ? " LPS" : ""));
    document
        .sides()
        .forEach(
            (role, side) -> {
              double[] place = side == ground ? point : sight.fixedToMoving().apply(point);
              String voxel = tuple(side.fineGrid().physicalToIndex().apply(place), n, "%.0f");
              Side shown = document.original().filter(_ -> !work.viewing().isAfter()).orElse(side);
              Viewport spot =
                  new Viewport(
                      AffineTransform.scaling(size, size, size)
                          .then(AffineTransform.translation(place)),
                      1,
                      1);
              Layer layer =
                  shown
                      .sharpened(
                          shown.layer(),
                          spot,
                          AffineTransform.identity(3),
                          work.viewing().frame(),
                          Workers.SERIAL)
                      .orElse(shown.layer());
              if (layer.at(place).isPresent()) {
                text.append(
                    GAP
                        + (document.isComplete() ? role : "voxel")
                        + " "
                        + voxel
                        + " = "
                        + values(layer, shown.file().image(), place));
              }
            });
    document
        .labels()
        .forEach(labels -> text.append(GAP + labels.role() + " label " + labels.at(sight, point)));
    work.viewing()
        .doubtMap()
        .ifPresent(
            doubtMap ->
                doubtMap
                    .at(point)
                    .ifPresent(
                        value ->
                            text.append(
                                GAP
                                    + doubtMap.name()
                                    + " "
                                    + Report.number(value)
                                    + " "
                                    + doubtMap.unit())));
    return text.toString();
  }

  /** Of several channels, each that is shown, by its name. */
  private static String values(Layer layer, Image image, double[] place) {
    if (layer.channels().isEmpty()) {
      return Report.number(layer.at(place).orElseThrow());
    }
    return IntStream.range(0, layer.channels().size())
        .filter(i -> layer.channels().get(i).colourMap() != ColourMap.HIDDEN)
        .mapToObj(
            i ->
                Microscopy.channelName(image, i)
                    + " "
                    + Report.number(layer.channels().get(i).at(place).orElseThrow()))
        .collect(Collectors.joining(", "));
  }

  private static String tuple(double[] values, int count, String format) {
    return Arrays.stream(values, 0, count)
        .mapToObj(value -> String.format(Locale.ROOT, format, value))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
