package org.isophase.job.register.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.results.Output;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** A planning CT with its contours, and a CT of a treatment day with the dose that was given. */
final class ChestSample extends Sample {
  private static final String PLAN = "plan.nii.gz";
  private static final String CONTOURS = "plan_labels.nii.gz";
  private static final String TARGET = "target.csv";
  private static final String TODAY = "today.nii.gz";
  private static final String DOSE = "today_dose.nii.gz";

  /** In Hounsfield units. */
  private static final double NOISE = 15;

  /** In gray, at the place where the plan expects the tumour. */
  private static final double FRACTION = 2;

  private static final double BEAM_RADIUS = 24;

  private static final Grid GRID =
      new Grid(
          Shape.of(96, 70, 70),
          AffineTransform.scaling(3, 3, 3)
              .then(AffineTransform.translation(-142.5, -103.5, -103.5)));

  ChestSample() {
    super(
        "Two CT scans of a made-up chest, a breath apart",
        List.of(PLAN, CONTOURS, TARGET, TODAY, DOSE, TRUTH));
  }

  @Override
  public void write(Output output, JobContext context) throws InputException {
    Workers workers = context.workers();
    var chest = new Chest();
    var random = new SplittableRandom(2);
    ToDoubleFunction<double[]> scanned =
        point -> chest.density(point) + NOISE * random.nextGaussian();
    output.write(PLAN, image(scanned, PixelType.INT16, workers));
    output.write(CONTOURS, image(Chest::label, PixelType.UINT8, workers));
    output.write(TARGET, file -> writePoint(file, Chest.TUMOUR));
    output.write(
        TODAY,
        image(point -> scanned.applyAsDouble(Chest.beforeBreath(point)), PixelType.INT16, workers));
    output.write(DOSE, image(ChestSample::dose, PixelType.FLOAT32, workers));
    output.write(TRUTH, file -> writePoint(file, Chest.TUMOUR_AFTER));
  }

  private static double dose(double[] point) {
    return FRACTION / (1 + Math.pow(Vectors.distance(point, Chest.TUMOUR) / BEAM_RADIUS, 6));
  }

  private static Image image(ToDoubleFunction<double[]> value, PixelType type, Workers workers) {
    return Image.of(ScalarImage.of(GRID, at -> value.applyAsDouble(GRID.point(at))), type, workers);
  }

  private static void writePoint(Path file, double[] point) throws IOException {
    Table.write(
        file,
        List.of("x", "y", "z"),
        List.of(Arrays.stream(point).mapToObj(place -> Sample.cell(place, 2)).toList()));
  }
}
