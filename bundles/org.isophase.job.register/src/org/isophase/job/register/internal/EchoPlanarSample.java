package org.isophase.job.register.internal;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Jacobian;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** A short echo-planar series of a head that nods, an opposed scan, and a template. */
final class EchoPlanarSample extends Sample {
  private static final String SERIES = "bold.nii.gz";
  private static final String OPPOSED = "opposed.nii.gz";
  private static final String TEMPLATE = "template.nii.gz";
  private static final int FRAMES = 6;
  private static final double SPACING = 4;
  private static final double READOUT = 0.04;

  /** The field peaks above the sinuses: its place and width in millimetres, and its hertz. */
  private static final double[] SINUSES = {0, -45, -10};

  private static final double WIDTH = 30;
  private static final double PEAK = 60;

  EchoPlanarSample() {
    super(
        "An echo-planar series, simulated from the Colin 27 head " + Colin.CREDIT,
        List.of(SERIES, OPPOSED, TEMPLATE, "bold.json", "opposed.json", TRUTH));
  }

  @Override
  public void write(Output output, JobContext context) throws InputException {
    Workers workers = context.workers();
    ScalarImage head = Filters.gaussian(Colin.head(context), 0.9, workers);
    Grid grid = head.grid().resized(Shape.of(48, 60, 46), SPACING, SPACING, SPACING);
    output.write(
        TEMPLATE,
        Image.of(
            Resampler.onto(grid, Interpolation.CUBIC).resample(head, 0, workers),
            PixelType.UINT8,
            workers));
    double[] centre = grid.centre();
    AffineTransform toTemplate =
        Rotations.of(0.06, -0.04, 0.08)
            .taking(centre, Vectors.plus(centre, new double[] {3, -2, 2}));
    ScalarImage person =
        new Resampler(head.grid(), toTemplate, Interpolation.CUBIC).resample(head, 0, workers);
    List<Samples> frames = new ArrayList<>();
    List<List<String>> truth = new ArrayList<>();
    for (int frame = 0; frame < FRAMES; frame++) {
      double degrees = 0.4 * frame;
      AffineTransform nod = Rotations.of(Math.toRadians(degrees), 0, 0).taking(centre, centre);
      frames.add(
          Colin.scanned(distorted(person, grid, nod, 1, workers), frame, workers).plane(0, 0));
      truth.add(List.of(Integer.toString(frame), Sample.cell(degrees, 1)));
    }
    output.write(SERIES, Image.of(grid, Channels.GREY, FRAMES, frames).withFrameSeconds(2));
    output.write(
        OPPOSED,
        Colin.scanned(
            distorted(person, grid, AffineTransform.identity(3), -1, workers), FRAMES, workers));
    output.write("bold.json", file -> Files.writeString(file, sidecar("j")));
    output.write("opposed.json", file -> Files.writeString(file, sidecar("j-")));
    output.write(TRUTH, file -> Table.write(file, List.of("frame", "rx"), truth));
  }

  private static String sidecar(String direction) {
    return new Json()
        .put("PhaseEncodingDirection", direction)
        .put("TotalReadoutTime", READOUT)
        .toString();
  }

  /** Each voxel shows the tissue whose shift ends there, thinned out as that is stretched. */
  private static ScalarImage distorted(
      ScalarImage person, Grid grid, AffineTransform pose, int sign, Workers workers) {
    double[] along = Vectors.times(grid.indexToPhysical().column(1), sign * READOUT);
    AffineTransform back = pose.inverse();
    Transform toTissue =
        Transform.of(
            3,
            point -> {
              double[] tissue = back.apply(point);
              for (int step = 0; step < 6; step++) {
                double hertz =
                    PEAK * Math.exp(-Math.pow(Vectors.distance(tissue, SINUSES) / WIDTH, 2) / 2);
                tissue = back.apply(Vectors.minus(point, Vectors.times(along, hertz)));
              }
              return tissue;
            });
    ScalarImage scan =
        new Resampler(grid, toTissue, Interpolation.CUBIC).resample(person, 0, workers);
    return scan.times(Jacobian.determinants(toTissue, grid, workers));
  }
}
