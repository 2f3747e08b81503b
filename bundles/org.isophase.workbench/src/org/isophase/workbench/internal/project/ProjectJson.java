package org.isophase.workbench.internal.project;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Plot;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.PairFiles;
import org.isophase.results.RealPaths;
import org.isophase.tensor.Shape;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.jspecify.annotations.Nullable;

/**
 * The members of {@code project.json}, which Gson maps by these names. They are a released format:
 * rename nothing, and give whatever is added a default.
 */
record ProjectJson(
    int format,
    String version,
    Source fixed,
    Source moving,
    Matrix start,
    List<double[]> fixedLandmarks,
    List<double[]> movingLandmarks,
    List<Result> runs,
    @Nullable Map<String, Field> masks,
    @Nullable List<Mark> landmarks,
    @Nullable Fit fit) {
  static final int FORMAT = 1;

  /** A project without the member {@code landmarks} has only the pairs that count. */
  Start start(Map<PairFiles.Role, DrawnMask> regions) {
    PointPairs pairs = PointPairs.of(List.copyOf(fixedLandmarks), List.copyOf(movingLandmarks));
    // This throws unless the pose and every landmark have three coordinates.
    pairs.distances(start.transform().then(AffineTransform.identity(3)));
    List<Landmark> marks =
        landmarks instanceof List<Mark> all
            ? all.stream().map(Mark::landmark).toList()
            : Start.marksOf(pairs);
    var posed = new Start(start.transform(), marks, Optional.empty(), regions);
    return fit instanceof Fit known
        ? posed
            .at(known.guess.transform())
            .fitting(marks, Model.valueOf(known.model.toUpperCase(Locale.ROOT)), known.dimension)
        : posed;
  }

  record Mark(String name, boolean on, double @Nullable [] fixed, double @Nullable [] moving) {
    static Mark of(Landmark mark) {
      return new Mark(
          mark.name(), mark.on(), mark.points().get(Role.FIXED), mark.points().get(Role.MOVING));
    }

    Landmark landmark() {
      var mark = new Landmark(Objects.requireNonNull(name), on, Map.of());
      mark = fixed instanceof double[] point ? mark.at(Role.FIXED, point) : mark;
      return moving instanceof double[] point ? mark.at(Role.MOVING, point) : mark;
    }
  }

  record Fit(String model, int dimension, Matrix guess) {
    static Fit of(Start.Fit fit) {
      return new Fit(fit.model().toString(), fit.dimension(), Matrix.of(fit.guess()));
    }
  }

  record Guides(List<double[]> fixed, List<double[]> moving) {}

  record Source(String path, String fingerprint, String colourMap, double black, double white) {
    /** A path on another drive stays absolute. */
    static Source of(Project.Source source, Path folder) {
      Path whole = source.path().toAbsolutePath();
      Path file = RealPaths.of(whole.getParent()).resolve(whole.getFileName());
      Path relative =
          Objects.equals(file.getRoot(), folder.getRoot()) ? folder.relativize(file) : file;
      return new Source(
          relative.toString().replace(File.separatorChar, '/'),
          source.fingerprint(),
          source.colourMap(),
          source.black(),
          source.white());
    }

    Project.Source in(Path folder) {
      return new Project.Source(
          folder.resolve(path).normalize(),
          Objects.requireNonNull(fingerprint),
          Objects.requireNonNull(colourMap),
          black,
          white);
    }
  }

  record Matrix(double[] linear, double[] offset) {
    static Matrix of(AffineTransform transform) {
      return new Matrix(transform.linear(), transform.offset());
    }

    AffineTransform transform() {
      AffineTransform transform = AffineTransform.of(linear, offset);
      if (!transform.isInvertible()) {
        throw new IllegalArgumentException("A stored transform flattens space");
      }
      return transform;
    }
  }

  /** Where a deformation's steps, or the voxels of a mask or a map, lie. */
  record Field(int[] size, Matrix indexToLps) {
    static Field of(Grid grid) {
      return new Field(grid.shape().lengths(), Matrix.of(grid.indexToPhysical()));
    }

    /** The grids of masks, by the names of their roles. */
    static Map<String, Field> of(Map<PairFiles.Role, DrawnMask> masks) {
      Map<String, Field> grids = new TreeMap<>();
      masks.forEach((role, mask) -> grids.put(role.toString(), of(mask.grid())));
      return grids;
    }

    Grid grid() {
      return new Grid(Shape.of(size), indexToLps.transform());
    }
  }

  record Result(
      String method,
      String model,
      List<String> settings,
      Matrix start,
      Matrix fixedToMoving,
      @Nullable Field field,
      @Nullable Field uncertainty,
      List<String> reasons,
      double similarity,
      double seconds,
      List<Finding> findings,
      @Nullable Map<String, Field> masks,
      @Nullable Map<Integer, double[]> places,
      @Nullable Guides guides) {
    static Result of(Run run) {
      Recipe recipe = run.recipe();
      Map<Integer, double[]> places = new TreeMap<>();
      for (Doubt doubt : run.doubts()) {
        doubt.place().ifPresent(place -> places.put(run.doubts().indexOf(doubt), place));
      }
      return new Result(
          recipe.method(),
          recipe.model().toString(),
          recipe.settings(),
          Matrix.of(recipe.start()),
          Matrix.of(run.linear()),
          run.fixedToMoving() instanceof DisplacementField steps ? Field.of(steps.grid()) : null,
          run.uncertainty().isPresent() ? Field.of(run.uncertainty().get().grid()) : null,
          run.doubts().stream().map(Doubt::finding).toList(),
          run.similarity(),
          run.seconds(),
          run.findings().stream().map(Finding::of).toList(),
          Field.of(recipe.masks()),
          places,
          new Guides(recipe.guides().fixed(), recipe.guides().moving()));
    }

    Run run(
        Transform found,
        Optional<ScalarImage> map,
        Map<PairFiles.Role, DrawnMask> regions,
        String summary,
        String report) {
      List<Doubt> doubts = new ArrayList<>(reasons.stream().map(Doubt::of).toList());
      if (places instanceof Map<Integer, double[]> known) {
        known.forEach((index, place) -> doubts.set(index, doubts.get(index).at(place)));
      }
      return new Run(
          new Recipe(
              Objects.requireNonNull(method),
              Model.valueOf(model.toUpperCase(Locale.ROOT)),
              List.copyOf(settings),
              start.transform(),
              regions,
              guides instanceof Guides known && !known.fixed.isEmpty()
                  ? PointPairs.of(known.fixed, known.moving)
                  : PointPairs.NONE),
          found,
          map,
          List.copyOf(doubts),
          similarity,
          seconds,
          findings.stream().map(Finding::finding).toList(),
          summary,
          report);
    }
  }

  record Finding(
      String source, List<Evidence.Figure> figures, List<Chart> plots, List<String> notes) {
    static Finding of(Run.Finding finding) {
      Evidence evidence = finding.evidence();
      return new Finding(
          finding.source(),
          evidence.figures(),
          evidence.plots().stream().map(Chart::of).toList(),
          evidence.notes());
    }

    Run.Finding finding() {
      List<Plot> drawn = plots.stream().map(Chart::plot).toList();
      return new Run.Finding(
          Objects.requireNonNull(source),
          new Evidence(figures, drawn, notes, List.of(), List.of()));
    }
  }

  record Chart(String title, String horizontal, String vertical, List<Series> series) {
    static Chart of(Plot plot) {
      return new Chart(
          plot.title(),
          plot.horizontalLabel(),
          plot.verticalLabel(),
          plot.series().stream()
              .map(series -> new Series(series.name(), series.isLine(), series.x(), series.y()))
              .toList());
    }

    Plot plot() {
      Plot plot = Plot.of(title, horizontal, vertical);
      for (Series one : series) {
        plot =
            one.line
                ? plot.withLine(one.name, one.x, one.y)
                : plot.withPoints(one.name, one.x, one.y);
      }
      return plot;
    }
  }

  record Series(String name, boolean line, double[] x, double[] y) {}
}
