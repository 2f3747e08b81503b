package org.isophase.method.cpcm.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/**
 * Runs the alternating loop from several starts on a coarse grid, and the best of them again on a
 * fine one.
 */
@Component(name = "org.isophase.method.cpcm")
public final class CpcmMethod implements RegistrationService {
  /** The three axes that the loop turns about. */
  enum Axes {
    XYZ,
    IMAGE,
    OBLIQUE
  }

  static final Parameter<Cylinder.Estimator> ESTIMATOR =
      Parameter.choice(
          "estimator",
          Cylinder.Estimator.IMPROVED,
          "Correlate each radius by itself and add the surfaces, or the whole cylinder at once.");
  static final Parameter<Axes> AXES =
      Parameter.choice(
          "axes",
          Axes.XYZ,
          "Turn about the axes of space, those of the fixed image, or a set that lies along"
              + " neither.");
  static final Parameter<Integer> RESTARTS =
      Parameter.integer(
          "restarts",
          48,
          0,
          1000,
          "The most further starts, from other poses, while no result is convincing.");
  static final Parameter<Integer> STEPS =
      Parameter.integer("steps", 120, 1, 10_000, "The most steps of one loop.");
  static final Parameter<Integer> SIZE =
      Parameter.integer(
              "size",
              64,
              16,
              256,
              "The width of the fine grid in a volume; a picture gets four times as many.")
          .withUnit("voxels");
  static final Parameter<Boolean> SUB_VOXEL =
      Parameter.flag("sub-voxel", true, "End with steps that place each peak between voxels.");

  static final Parameter<Boolean> PUBLISHED =
      Parameter.flag(
          "published",
          false,
          "Correlate the phase of the whole images, as the paper does; by default wide structure is"
              + " dropped and weak frequencies stay weak.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("cpcm", "Cylindrical phase correlation")
          .summary("Large rotations and shifts between scans of one contrast, even in heavy noise.")
          .citation(
              "J. Bican and J. Flusser, 3D rigid registration by cylindrical phase correlation"
                  + " method, Pattern Recognition Letters, 2009")
          .models(Model.RIGID)
          .parameters(ESTIMATOR, AXES, RESTARTS, STEPS, SIZE, SUB_VOXEL, PUBLISHED)
          .build();

  private static final int COARSE_SIZE = 30;

  /**
   * Starts run side by side in groups of a fixed size, so that the result does not depend on the
   * threads.
   */
  private static final int GROUP = 4;

  private static final double CONVINCING = 0.8;

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor) {
    Workers workers = monitor.workers();
    Settings settings = request.settings();
    int width = request.dimension() == 2 ? 4 : 1;
    Content content = Content.of(request.fixed(), request.spacingFor(20 * width), workers);
    List<Alternation.Run> runs =
        search(
            request,
            new CpcmLevel(
                request, content, Math.min(COARSE_SIZE, settings.get(SIZE)) * width, workers),
            monitor.part(0, 0.6));
    Alternation.Run coarse =
        Collections.max(runs, Comparator.comparingDouble(Alternation.Run::score));

    monitor.progress(0.6, "correlating cylinders");
    Alternation loop =
        alternation(
            request, new CpcmLevel(request, content, settings.get(SIZE) * width, workers), workers);
    Alternation.Run fine =
        loop.run(coarse.fixedToMoving(), settings.get(STEPS), settings.get(SUB_VOXEL), workers);
    Plot steps =
        Plot.of("Update at each step", "step", "voxels")
            .withLine("coarse", counting(coarse.updates().length), coarse.updates())
            .withLine("fine", counting(fine.updates().length), fine.updates());
    Plot starts =
        Plot.of("Where each start ended", "start", "correlation of detail")
            .withPoints(
                "starts",
                counting(runs.size()),
                runs.stream().mapToDouble(Alternation.Run::score).toArray());
    return RegistrationResult.of(
        fine.fixedToMoving(),
        Evidence.NONE
            .withFigure("starts", runs.size(), "")
            .withFigure("steps", coarse.updates().length + fine.updates().length, "")
            .withFigure("correlation of detail", fine.score(), "")
            .withPlot(steps)
            .withPlot(starts));
  }

  private static List<Alternation.Run> search(
      RegistrationRequest request, CpcmLevel level, Monitor monitor) {
    Workers workers = monitor.workers();
    Alternation loop = alternation(request, level, workers);
    double[] target =
        Content.of(
                request.moving(),
                Math.max(level.spacing(), request.moving().extent() / 32),
                workers)
            .centre();
    int starts = 1 + request.settings().get(RESTARTS);
    List<Alternation.Run> runs = new ArrayList<>();
    while (runs.size() < starts && runs.stream().noneMatch(run -> run.score() > CONVINCING)) {
      int done = runs.size();
      monitor.progress((double) done / starts, "correlating cylinders");
      runs.addAll(
          workers.map(
              Math.min(GROUP, starts - done),
              i -> {
                AffineTransform start =
                    done + i == 0
                        ? request.initial()
                        : turn(done + i, request.dimension())
                            .then(request.initial())
                            .taking(level.centre(), target);
                return loop.run(
                    (done + i) % 2 == 1 ? loop.turned(start, workers) : start,
                    request.settings().get(STEPS),
                    false,
                    workers);
              }));
    }
    return runs;
  }

  /**
   * The first restart only brings the centres together; the others also turn the scan at random.
   */
  private static AffineTransform turn(int restart, int dimension) {
    var random = new SplittableRandom(restart);
    if (restart == 1) {
      return AffineTransform.identity(dimension);
    }
    return dimension == 2
        ? Rotations.of(random.nextDouble(2 * Math.PI))
        : Rotations.ofQuaternion(
            random.nextGaussian(),
            random.nextGaussian(),
            random.nextGaussian(),
            random.nextGaussian());
  }

  private static Alternation alternation(
      RegistrationRequest request, CpcmLevel level, Workers workers) {
    AffineTransform axes =
        request.dimension() == 2
            ? AffineTransform.identity(2)
            : switch (request.settings().get(AXES)) {
              case XYZ -> AffineTransform.identity(3);
              case IMAGE ->
                  Rotations.of(Rotations.vectorOf(request.fixed().grid().indexToPhysical()));
              case OBLIQUE -> Rotations.of(0.6, 0.6, 0.6);
            };
    return new Alternation(level, axes, request.settings().get(ESTIMATOR), workers);
  }

  private static double[] counting(int count) {
    return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
  }
}
