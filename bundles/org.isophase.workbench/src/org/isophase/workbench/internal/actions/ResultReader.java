package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Plot;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.PointPairs;
import org.isophase.results.PairFiles;
import org.isophase.results.Sides;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.DrawnMask;
import org.isophase.workbench.internal.project.Recipe;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.DoubtMap;
import org.isophase.workbench.internal.state.Origin;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.stored.Assembly;
import org.isophase.workbench.internal.stored.InputFinder;
import org.isophase.workbench.internal.stored.MotionTrace;
import org.isophase.workbench.internal.stored.ResultView;

/** Makes a document of a result folder, with those of its inputs that can be found. */
final class ResultReader {
  private final StoredResult result;
  private final List<Path> hints;
  private final Map<String, Path> located;
  private final JobContext session;
  private final List<StoredResult.Input> missing = new ArrayList<>();

  /** The user may have {@code located} inputs, by their roles. */
  ResultReader(Path folder, List<Path> hints, Map<String, Path> located, JobContext session)
      throws InputException {
    this.result = StoredResult.read(folder.toAbsolutePath().normalize());
    this.hints = hints;
    this.located = located;
    this.session = session;
  }

  Document read() throws InputException {
    if (new ResultView(result).isPair()) {
      Optional<Path> fixed = find("fixed");
      Optional<Path> moving = find("moving");
      if (fixed.isPresent() && moving.isPresent()) {
        return pair(side("fixed", fixed.get()), side("moving", moving.get()));
      }
    }
    Optional<Path> image = result.image(session.formats());
    if (image.isEmpty()) {
      return new Document(Optional.empty(), origin(List.of()), Optional.empty());
    }
    return switch (result.job()) {
      case "stabilize" -> series(image.get());
      case "unwarp" -> corrected(image.get());
      case "label" -> labelled(image.get());
      default -> {
        Side made = Side.read(image.get(), session);
        var document = new Document(Optional.of(made), origin(List.of()), Optional.empty());
        Assembly.of(result, session.formatContext()).ifPresent(document::setAssembly);
        yield document;
      }
    };
  }

  private Side side(String role, Path file) throws InputException {
    return Side.read(file, position(role), session);
  }

  /** Of a file with several stage positions, the one that the job read. */
  private Optional<Integer> position(String role) {
    return result.input(role).flatMap(StoredResult.Input::position);
  }

  private Document pair(Side fixed, Side moving) throws InputException {
    Map<Role, Side> sides = Map.of(Role.FIXED, fixed, Role.MOVING, moving);
    Start start = Start.HEADERS;
    for (PairFiles.Role role : Recipe.MASKS) {
      if (find(role.toString()).orElse(null) instanceof Path file) {
        DrawnMask mask =
            LayerActions.readMask(file, sides.get(Recipe.imageOf(role)).grid(), session);
        start = start.masked(role, Optional.of(mask));
      }
    }
    int dimension = new Document(sides).dimension();
    Optional<Path> inFixed = find(PairFiles.Role.FIXED_GUIDE_POINTS.toString());
    Optional<Path> inMoving = find(PairFiles.Role.MOVING_GUIDE_POINTS.toString());
    if (inFixed.isPresent() && inMoving.isPresent()) {
      PointPairs guides =
          Sides.of(fixed.file().image(), moving.file().image())
              .readPointPairs(inFixed.get(), inMoving.get(), dimension, session);
      start =
          new Start(start.fixedToMoving(), Start.marksOf(guides), Optional.empty(), start.masks());
    }
    FormatContext grids =
        session
            .formatContext()
            .withGrids(
                Optional.of(fixed.file().image().grid()),
                Optional.of(moving.file().image().grid()));
    if (find(PairFiles.Role.INITIAL.toString()).orElse(null) instanceof Path file
        && session.formats().readTransform(file, grids) instanceof AffineTransform pose) {
      start = start.at(pose.withDimension(3));
    }
    Run run = new ResultView(result).run(start, dimension, session);
    return new Document(sides, origin(List.of()), start, run);
  }

  private Document series(Path image) throws InputException {
    Side made = Side.readSeries(image, Optional.empty(), session);
    Optional<Side> original = Optional.empty();
    if (find("series").orElse(null) instanceof Path file) {
      original = Optional.of(Side.readSeries(file, position("series"), session));
    }
    List<Plot> motion = List.of();
    if (result.file("motion.csv").orElse(null) instanceof Path file) {
      motion = MotionTrace.read(file, made.file().unit(), session.formatContext());
    }
    return new Document(Optional.of(made), origin(motion), original);
  }

  private Document corrected(Path image) throws InputException {
    Optional<Side> original = Optional.empty();
    if (find("moving").orElse(null) instanceof Path file) {
      original = Optional.of(side("moving", file));
    }
    return new Document(Optional.of(Side.read(image, session)), origin(List.of()), original);
  }

  private Document labelled(Path labels) throws InputException {
    Side ground = Side.read(find("image").orElse(labels), session);
    Document document = new Document(Optional.of(ground), origin(List.of()), Optional.empty());
    document.setLabels(Role.FIXED, Optional.of(session.read(labels)));
    return document;
  }

  private Origin origin(List<Plot> motion) throws InputException {
    Optional<DoubtMap> doubtMap = Optional.empty();
    if (result.file("confidence.nii.gz").orElse(null) instanceof Path file) {
      // Below half of the votes, another label could as well have won.
      doubtMap =
          Optional.of(
              new DoubtMap(
                  "confidence",
                  "",
                  session.read(file).image().brightness(0, session.workers()),
                  1,
                  0.5));
    }
    return new Origin(
        result,
        new ResultView(result).findings(),
        hints,
        located,
        List.copyOf(missing),
        motion,
        doubtMap);
  }

  private Optional<Path> find(String role) {
    Optional<StoredResult.Input> input = result.input(role);
    Optional<Path> found =
        Optional.ofNullable(located.get(role))
            .or(() -> input.flatMap(new InputFinder(result, hints, session.formats())::find));
    input.filter(_ -> found.isEmpty()).ifPresent(missing::add);
    return found;
  }
}
