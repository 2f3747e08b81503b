package org.isophase.job.register.internal;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Jacobian;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.Output;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Two visits of one person, between which the ventricles have grown by a known amount. */
final class VisitsSample extends Sample {
  private static final String FIRST = "visit1.nii.gz";
  private static final String SECOND = "visit2.nii.gz";
  private static final String LABELS = "visit1_labels.nii.gz";
  private static final String NAMES = "names.txt";
  private static final double SPACING = 3;

  /** Takes the first visit's points to the head's: it spreads those round the ventricles. */
  private static final Transform GROWTH = Transform.of(3, point -> Colin.swollen(point, 0.08));

  VisitsSample() {
    super(
        "Two visits of one person, made from the Colin 27 head " + Colin.CREDIT,
        List.of(FIRST, SECOND, LABELS, NAMES, TRUTH));
  }

  @Override
  public void write(Output output, JobContext context) throws InputException {
    Workers workers = context.workers();
    ScalarImage head = Colin.head(context);
    ScalarImage smooth = Filters.gaussian(head, 0.5, workers);
    Grid grid = head.grid().resized(Shape.of(62, 74, 60), SPACING, SPACING, SPACING);
    Transform pose = Rotations.of(0.06, -0.04, 0.09).taking(grid.centre(), grid.centre());
    ScalarImage first =
        new Resampler(grid, GROWTH, Interpolation.CUBIC).resample(smooth, 0, workers);
    ScalarImage second =
        new Resampler(grid, pose, Interpolation.CUBIC).resample(smooth, 0, workers);
    ScalarImage labels =
        new Resampler(grid, GROWTH, Interpolation.NEAREST).resample(Colin.labels(head), 0, workers);
    output.write(FIRST, Colin.scanned(first, 1, workers));
    output.write(SECOND, Colin.scanned(second, 2, workers));
    output.write(LABELS, Image.of(labels, PixelType.UINT8, workers));
    output.write(NAMES, file -> Files.writeString(file, BrainSample.colourTable()));
    List<List<String>> truth = new ArrayList<>();
    for (int i = 0; i < Colin.STRUCTURES.size(); i++) {
      truth.add(List.of(Colin.STRUCTURES.get(i).name(), Sample.cell(change(labels, i + 1), 1)));
    }
    output.write(TRUTH, file -> Table.write(file, List.of("name", "volumeChange"), truth));
  }

  /** In per cent. */
  private static double change(ScalarImage labels, int label) {
    Grid grid = labels.grid();
    return IntStream.range(0, grid.shape().size())
        .filter(at -> labels.values()[at] == label)
        .mapToObj(grid::point)
        .mapToDouble(point -> 100 * (Jacobian.at(GROWTH, point, 0.01).determinant() - 1))
        .average()
        .orElseThrow();
  }
}
