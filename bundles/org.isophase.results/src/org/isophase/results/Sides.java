package org.isophase.results;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.engine.Target;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PointPairs;
import org.isophase.results.job.JobContext;

/**
 * The two images between which a transform acts, as far as they are known. Some formats have no
 * meaning without them.
 */
public record Sides(Optional<Target> fixed, Optional<Target> moving) {
  /** Neither is known. */
  public static final Sides UNKNOWN = new Sides(Optional.empty(), Optional.empty());

  /** Both images. */
  public static Sides of(Image fixed, Image moving) {
    return new Sides(Optional.of(Target.like(fixed)), Optional.of(Target.like(moving)));
  }

  /** The images that the user names. */
  public static Sides read(Optional<Path> fixed, Optional<Path> moving, JobContext context)
      throws InputException {
    return new Sides(target(fixed, context), target(moving, context));
  }

  /** What a result folder records, or a transform's file knows of its fixed image. */
  public static Sides of(Path transform, JobContext context) throws InputException {
    if (ResultFolder.isResult(transform)) {

      StoredResult result = StoredResult.read(transform);
      return new Sides(Optional.of(result.target("fixed")), Optional.of(result.target("moving")));
    }
    if (Files.isDirectory(transform)) {
      return UNKNOWN;
    }
    return new Sides(
        context
            .formats()
            .fixedGrid(transform, context.formatContext())
            .map(grid -> new Target(grid, true, 1, 1)),
        Optional.empty());
  }

  /** These sides, with what is unknown taken from others. */
  public Sides or(Sides others) {
    return new Sides(fixed.or(others::fixed), moving.or(others::moving));
  }

  /** The sides of the inverse, if asked. */
  public Sides swappedIf(boolean inverse) {
    return inverse ? new Sides(moving, fixed) : this;
  }

  /** What formats are handed. */
  public FormatContext context(JobContext context) {
    return context
        .formatContext()
        .withGrids(fixed.flatMap(Target::exactGrid), moving.flatMap(Target::exactGrid));
  }

  /** Reads landmarks of the two sides, paired in their order, with so many coordinates. */
  public PointPairs readPointPairs(Path inFixed, Path inMoving, int dimension, JobContext context)
      throws InputException {
    List<double[]> first = points(inFixed, dimension, context);
    List<double[]> second = swappedIf(true).points(inMoving, dimension, context);
    if (first.size() != second.size()) {
      throw new InputException(
          inMoving,
          "it has " + second.size() + " points, and " + inFixed + " has " + first.size(),
          "give the same landmarks in the same order");
    }
    return PointPairs.of(first, second);
  }

  private List<double[]> points(Path file, int dimension, JobContext context)
      throws InputException {
    PointTable table = context.formats().readPoints(file, context(context));
    if (table.dimension() < dimension) {
      throw new InputException(
          file, "its points have two coordinates and the images are volumes", "add the column z");
    }
    return IntStream.range(0, table.size())
        .mapToObj(i -> Arrays.copyOf(table.point(i), dimension))
        .toList();
  }

  private static Optional<Target> target(Optional<Path> file, JobContext context)
      throws InputException {
    if (file.isEmpty()) {
      return Optional.empty();
    }
    Optional<LazyImage> large =
        context.formats().openLarge(file.get(), false, context.formatContext());
    return Optional.of(
        large.isPresent()
            ? Target.like(large.get())
            : Target.like(context.read(file.get()).image()));
  }
}
