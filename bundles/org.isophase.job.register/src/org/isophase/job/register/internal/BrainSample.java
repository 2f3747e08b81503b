package org.isophase.job.register.internal;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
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

/** An atlas, and three people who are made from it by known deformations. */
final class BrainSample extends Sample {
  private static final String ATLAS = "atlas.nii.gz";
  private static final String LABELS = "atlas_labels.nii.gz";
  private static final String NAMES = "names.txt";
  private static final List<String> COLOURS =
      List.of("0 158 255", "0 220 200", "255 200 0", "255 110 60");
  private static final List<Person> PEOPLE =
      List.of(
          new Person("sub-1", new double[] {0.10, -0.05, 0.15}, 1.03, 0, 0),
          new Person("sub-2", new double[] {-0.15, 0.10, -0.05}, 0.99, 2, 0),
          new Person("sub-3", new double[] {0.05, 0.12, -0.25}, 1.01, 4, 0.3));

  /** Coarse, so that the tutorial's deformations take seconds. */
  private static final double SPACING = 4;

  private static final double AMPLITUDE = 3;
  private static final double WAVELENGTH = 130;

  private record Person(String name, double[] turn, double shrink, double phase, double swelling) {
    String file() {
      return name + ".nii.gz";
    }

    Transform toAtlas(double[] centre) {
      AffineTransform pose =
          Rotations.of(turn)
              .then(AffineTransform.scaling(shrink, shrink, shrink))
              .taking(centre, centre);
      return Transform.chain(List.of(pose, Transform.of(3, this::anatomy)));
    }

    /** Slow waves through the whole head, and a swelling round the ventricles. */
    private double[] anatomy(double[] point) {
      double[] moved = Colin.swollen(point, -swelling);
      for (int axis = 0; axis < 3; axis++) {
        double angle = 2 * Math.PI * point[(axis + 1) % 3] / WAVELENGTH + phase + axis;
        moved[axis] += AMPLITUDE * Math.sin(angle);
      }
      return moved;
    }
  }

  BrainSample() {
    super(
        "An atlas and three people, made from the Colin 27 head " + Colin.CREDIT,
        Stream.concat(Stream.of(ATLAS, LABELS, NAMES, TRUTH), PEOPLE.stream().map(Person::file))
            .toList());
  }

  @Override
  public void write(Output output, JobContext context) throws InputException {
    Workers workers = context.workers();
    ScalarImage head = Colin.head(context);
    ScalarImage labels = Colin.labels(head);
    ScalarImage smooth = Filters.gaussian(head, 0.7, workers);
    Grid grid = head.grid().resized(Shape.of(48, 57, 46), SPACING, SPACING, SPACING);
    ScalarImage atlas = Resampler.onto(grid, Interpolation.CUBIC).resample(smooth, 0, workers);
    output.write(ATLAS, Image.of(atlas, PixelType.UINT8, workers));
    output.write(
        LABELS,
        Resampler.onto(grid, Interpolation.NEAREST)
            .resample(Image.of(labels, PixelType.UINT8, workers), 0, workers));
    output.write(NAMES, file -> Files.writeString(file, colourTable()));
    List<List<String>> truth = new ArrayList<>();
    for (Person person : PEOPLE) {
      Transform toAtlas = person.toAtlas(grid.centre());
      ScalarImage scan =
          new Resampler(grid, toAtlas, Interpolation.CUBIC).resample(smooth, 0, workers);
      output.write(person.file(), Colin.scanned(scan, PEOPLE.indexOf(person), workers));
      truth.addAll(
          volumes(
              person,
              new Resampler(head.grid(), toAtlas, Interpolation.NEAREST)
                  .resample(labels, 0, workers)));
    }
    output.write(TRUTH, file -> Table.write(file, List.of("person", "name", "volume"), truth));
  }

  /** In FreeSurfer's form. */
  static String colourTable() {
    var table = new StringBuilder();
    for (int i = 0; i < COLOURS.size(); i++) {
      table.append((i + 1) + " " + Colin.STRUCTURES.get(i).name() + " " + COLOURS.get(i) + " 0\n");
    }
    return table.toString();
  }

  private static List<List<String>> volumes(Person person, ScalarImage labels) {
    float[] values = labels.values();
    double voxel = Math.abs(labels.grid().indexToPhysical().determinant());
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < Colin.STRUCTURES.size(); i++) {
      int label = i + 1;
      long count = IntStream.range(0, values.length).filter(at -> values[at] == label).count();
      rows.add(
          List.of(person.name(), Colin.STRUCTURES.get(i).name(), Sample.cell(count * voxel, 0)));
    }
    return rows;
  }
}
