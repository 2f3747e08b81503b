package org.isophase.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.jobs.internal.ResultJson;

/**
 * The two images between which a transform acts, as far as they are known. Some formats have no
 * meaning without them.
 */
public record Sides(Optional<Target> fixed, Optional<Target> moving) {
  /** Neither is known. */
  static final Sides UNKNOWN = new Sides(Optional.empty(), Optional.empty());

  /** Both images. */
  public static Sides of(Image fixed, Image moving) {
    return new Sides(Optional.of(Target.like(fixed)), Optional.of(Target.like(moving)));
  }

  /** The images that the user names. */
  public static Sides read(Optional<Path> fixed, Optional<Path> moving, Session session)
      throws InputException {
    return new Sides(target(fixed, session), target(moving, session));
  }

  /** What a result folder records, or a transform's file knows of its fixed image. */
  static Sides of(Path transform, Session session) throws InputException {
    if (ResultFolder.isResult(transform)) {
      Path summary = transform.resolve(ResultFolder.SUMMARY);
      return new Sides(
          Optional.of(ResultJson.readTarget(summary, "fixed")),
          Optional.of(ResultJson.readTarget(summary, "moving")));
    }
    if (Files.isDirectory(transform)) {
      return UNKNOWN;
    }
    return new Sides(
        session
            .formats()
            .fixedGrid(transform, session.formatContext())
            .map(grid -> new Target(grid, true, 1, 1)),
        Optional.empty());
  }

  /** These sides, with what is unknown taken from others. */
  Sides or(Sides others) {
    return new Sides(fixed.or(others::fixed), moving.or(others::moving));
  }

  /** The sides of the inverse, if asked. */
  Sides swappedIf(boolean inverse) {
    return inverse ? new Sides(moving, fixed) : this;
  }

  /** What formats are handed. */
  public FormatContext context(Session session) {
    return session.formatContext().withGrids(fixed.map(Target::grid), moving.map(Target::grid));
  }

  static Optional<Target> target(Optional<Path> file, Session session) throws InputException {
    return file.isPresent()
        ? Optional.of(
            Target.like(session.formats().readImage(file.get(), session.formatContext()).image()))
        : Optional.empty();
  }
}
