package org.isophase.engine.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.api.Guidance;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/** Brings what a task knows beyond its two images onto the grids of its prepared pair. */
record TaskGuidance(Task task, Pair pair, Monitor monitor) {
  /** Refuses guidance that would otherwise be ignored. */
  static void check(Task task, MethodDescription last, Model model) throws InputException {
    for (Guidance.Kind kind : task.guidanceKinds()) {
      if (task.full(Task.Role.FIXED).isPresent()) {
        throw new InputException(
            task.name(Task.Role.FIXED),
            "images beyond memory cannot be guided by " + kind,
            "give smaller copies, and apply the result to the large ones");
      }
      if (!last.guidance().contains(kind)) {
        throw new InputException(
            OptionValue.of("method", last.id()),
            "it cannot be guided by " + kind,
            Remedy.of("choose another").with("method", Procedure.AUTO));
      }
      if (Set.of(Guidance.Kind.RIGID, Guidance.Kind.AXIS).contains(kind)
          && model != Model.DEFORMABLE) {
        throw new InputException(
            OptionValue.of("model", model.toString()),
            "only a deformation can be held to " + kind,
            Remedy.of("let it bend").with("model", "deformable"));
      }
    }
  }

  Guidance prepare() throws InputException {
    Guidance guidance = Guidance.NONE.withLandmarks(landmarks());
    for (Task.FurtherPair further : task.furtherPairs()) {
      guidance =
          guidance.withPair(
              scan(further.fixed(), further.fixedName(), Task.Role.FIXED),
              scan(further.moving(), further.movingName(), Task.Role.MOVING));
    }
    List<Integer> fixedChannels = task.furtherChannels(Task.Role.FIXED);
    for (int i = 0; i < fixedChannels.size(); i++) {
      guidance = guidance.withPair(channel(Task.Role.FIXED, i), channel(Task.Role.MOVING, i));
    }
    if (task.image(Task.Role.FIXED_LABELS).isPresent()) {
      ScalarImage fixed = labels(Task.Role.FIXED_LABELS, Task.Role.FIXED);
      ScalarImage moving = labels(Task.Role.MOVING_LABELS, Task.Role.MOVING);
      if (new Guidance.LabelMaps(fixed, moving).shared().stream().allMatch(label -> label == 0)) {
        throw new InputException(
            task.name(Task.Role.FIXED_LABELS) + " and " + task.name(Task.Role.MOVING_LABELS),
            "they share no label within their images",
            "give a structure the same number in both, and each map the place of its image");
      }
      guidance = guidance.withLabels(fixed, moving);
    }
    Optional<Image> rigid = task.image(Task.Role.RIGID);
    if (rigid.isPresent()) {
      guidance =
          guidance.withRigid(
              Scans.mask(
                  rigid.get(),
                  task.name(Task.Role.RIGID),
                  task.fixed(),
                  main(Task.Role.FIXED).grid(),
                  monitor.workers()));
    }
    return task.along().isPresent() ? guidance.withAxis(axis(task.along().get())) : guidance;
  }

  private Scan main(Task.Role side) {
    return side == Task.Role.FIXED ? pair.request().fixed() : pair.request().moving();
  }

  private Scan channel(Task.Role side, int index) throws InputException {
    int number = task.furtherChannels(side).get(index);
    return scan(
        ChannelChoice.chosen(task.channel(side, number), side),
        "channel " + number + " of " + task.name(side),
        side);
  }

  /** A further image is placed by its header, as a mask is. */
  private Scan scan(Image image, String name, Task.Role side) throws InputException {
    Grid own = task.image(side).orElseThrow().grid();
    if (image.grid().coincidesWith(own)) {
      return Scans.prepare(image, name, main(side).mask(), main(side).grid(), monitor);
    }
    Workers workers = monitor.workers();
    ScalarImage values =
        Scans.placed(
            Scans.meanBrightness(image, workers), own, Interpolation.LINEAR, Float.NaN, workers);
    if (Intensities.of(values.values()).isEmpty()) {
      throw new InputException(
          name,
          "its header places it outside " + task.name(side),
          "register it to that image first");
    }
    // The voxels that it does not cover are no fault of its file, and get no warning.
    return Scans.prepare(
        Image.of(values, PixelType.FLOAT32, workers),
        name,
        main(side).mask(),
        main(side).grid(),
        Monitor.of(workers));
  }

  private ScalarImage labels(Task.Role role, Task.Role side) throws InputException {
    ScalarImage labels =
        Scans.placed(
            task.image(role).orElseThrow().values(0, 0, monitor.workers()),
            task.image(side).orElseThrow().grid(),
            Interpolation.NEAREST,
            0,
            monitor.workers());
    for (float value : labels.values()) {
      if (value != Math.rint(value)) {
        throw new InputException(
            task.name(role),
            "it holds " + value + ", so it is no label map",
            "give an image of whole numbers");
      }
    }
    return labels.on(main(side).grid());
  }

  private PointPairs landmarks() {
    PointPairs given = task.guidePoints();
    return PointPairs.of(
            inWorkingSpace(given.fixed(), pair.fixedToWorking()),
            inWorkingSpace(given.moving(), pair.workingToMoving().inverse()))
        .weighted(IntStream.range(0, given.size()).mapToDouble(given::weight).toArray());
  }

  private List<double[]> inWorkingSpace(List<double[]> points, AffineTransform into) {
    return points.stream()
        .map(point -> into.apply(Arrays.copyOf(point, into.dimension())))
        .map(point -> Arrays.copyOf(point, pair.request().dimension()))
        .toList();
  }

  private double[] axis(int axis) throws InputException {
    Grid grid = task.fixed().grid();
    if (grid.shape().length(axis) < 2) {
      throw new InputException(
          task.name(Task.Role.FIXED),
          "it has only one voxel along " + "ijk".charAt(axis),
          Remedy.of("choose another axis").with("along"));
    }
    AffineTransform into = pair.fixedToWorking();
    double[] column = Arrays.copyOf(grid.indexToPhysical().column(axis), into.dimension());
    return Vectors.unit(Arrays.copyOf(into.applyToVector(column), pair.request().dimension()));
  }
}
