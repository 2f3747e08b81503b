package org.isophase.job.label.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelCodes;
import org.isophase.image.Grid;
import org.isophase.report.ColourTable;
import org.isophase.results.Table;

/** The size of each structure that any atlas has, and the mean confidence within it. */
final class Volumes {
  private final LabelCodes labelCodes;
  private final ColourTable names;
  private final long[] counts;
  private final double[] confidences;
  private final double voxel;
  private final String unit;

  Volumes(LabelFusion fusion, ImageFile scan, LabelCodes labelCodes, ColourTable names) {
    this.labelCodes = labelCodes;
    this.names = names;
    counts = new long[labelCodes.size()];
    confidences = new double[labelCodes.size()];
    for (int i = 0; i < fusion.codes().length; i++) {
      counts[fusion.codes()[i]]++;
      confidences[fusion.codes()[i]] += fusion.confidence()[i];
    }
    Grid grid = scan.image().grid();
    voxel = grid.volume() / grid.shape().size();
    unit = scan.unit() + grid.dimension();
  }

  /** The number of structures that have a voxel. */
  long found() {
    return Arrays.stream(counts).skip(1).filter(count -> count > 0).count();
  }

  /** The mean confidence within all structures. */
  double confidence() {
    return Arrays.stream(confidences).skip(1).sum() / Arrays.stream(counts).skip(1).sum();
  }

  void write(Path file) throws IOException {
    Table.write(
        file,
        List.of("label", "name", "voxels", "volume", "unit", "confidence"),
        rows(value -> Table.cellOf(new BigDecimal(value, MathContext.DECIMAL32).doubleValue())));
  }

  /** A row for each structure, with numbers spelled in some way. */
  List<List<String>> rows(DoubleFunction<String> spelling) {
    return IntStream.range(1, labelCodes.size())
        .mapToObj(
            code ->
                List.of(
                    labelCodes.value(code).toString(),
                    names.name(labelCodes.value(code)),
                    Long.toString(counts[code]),
                    spelling.apply(counts[code] * voxel),
                    unit,
                    counts[code] == 0 ? "" : spelling.apply(confidences[code] / counts[code])))
        .toList();
  }
}
