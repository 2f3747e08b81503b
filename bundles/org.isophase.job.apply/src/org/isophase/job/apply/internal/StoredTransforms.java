package org.isophase.job.apply.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Target;
import org.isophase.image.Transform;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;

/**
 * The transforms that something goes through, from its own side, the source, to the target.
 *
 * @param files or result folders, in the order in which a moving image goes through them
 * @param from the id of their format, where their names would mislead
 * @param inverse whether the source is the fixed side
 */
record StoredTransforms(List<Path> files, Optional<String> from, boolean inverse) {
  /** What the transforms record of the two ends: {@code fixed} is the target. */
  Sides recorded(Sides named, JobContext context) throws InputException {
    return ends(files.getLast(), files.getFirst(), named, context);
  }

  /** The same, or else what the results record in whose folders the transforms' files lie. */
  Sides registered(Sides named, JobContext context) throws InputException {
    return ends(resultOf(files.getLast()), resultOf(files.getFirst()), named, context);
  }

  private Sides ends(Path fixed, Path moving, Sides named, JobContext context)
      throws InputException {
    try {
      return from.isPresent()
          ? Sides.UNKNOWN
          : new Sides(Sides.of(fixed, context).fixed(), Sides.of(moving, context).moving())
              .swappedIf(inverse);
    } catch (InputException e) {
      // Naming the target is the way round a summary that cannot be read.
      if (named.fixed().isEmpty()) {
        throw e;
      }
      return Sides.UNKNOWN;
    }
  }

  /** Refuses a chain of results in which one ends in other units than the next begins. */
  void checkLinks(JobContext context) throws InputException {
    for (int i = 1; i < files.size(); i++) {
      Path before = resultOf(files.get(i - 1));
      Path next = resultOf(files.get(i));
      if (StoredResult.find(before).isPresent()
          && StoredResult.find(next).isPresent()
          && !PixelSizes.agree(
              Sides.of(before, context).fixed(), Sides.of(next, context).moving())) {
        throw new InputException(
            files.get(i),
            "its moving image differs in its unit, or in its number of pixels, from the fixed one"
                + " of "
                + files.get(i - 1),
            "apply them one after the other");
      }
    }
  }

  /** The result folder whose transform a file is; any other path as it is. */
  static Path resultOf(Path file) {
    return file.toAbsolutePath().getParent() instanceof Path folder
            && StoredResult.find(folder).isPresent()
            && ResultFolder.isResult(folder)
            && ResultFolder.transformFile(folder).equals(file.toAbsolutePath())
        ? folder
        : file;
  }

  /** The files in the order in which the source goes through them. */
  List<Path> fromSource() {
    return inverse ? files.reversed() : files;
  }

  /** Every file that may be read. */
  List<Path> parts() {
    List<Path> parts = new ArrayList<>();
    for (Path transform : files) {
      parts.addAll(ResultFolder.transformFiles(transform));
      ResultFolder.inverseFile(transform).ifPresent(parts::add);
      ResultFolder.uncertaintyFile(transform).ifPresent(parts::add);
    }
    return parts;
  }

  /** What a file holds. The images within a chain are not known. */
  List<Transform> read(Path file, Sides ends, JobContext context) throws InputException {
    Sides sides = ends.swappedIf(inverse);
    FormatContext reading =
        new Sides(
                sides.fixed().filter(_ -> file.startsWith(files.getLast())),
                sides.moving().filter(_ -> file.startsWith(files.getFirst())))
            .context(context);
    return from.isPresent()
        ? List.of(context.formats().readTransform(file, from, reading))
        : context.formats().readTransforms(file, reading);
  }

  /** The steps from the target to the source: each is one transform, or one for each frame. */
  List<List<Transform>> toSource(Path input, int frames, Sides ends, JobContext context)
      throws InputException {
    List<List<Transform>> steps = new ArrayList<>();
    for (Path transform : fromSource().reversed()) {
      List<Transform> each = step(transform, ends, context);
      if (each.size() > 1 && (each.size() != frames || each.getFirst().dimension() > 3)) {
        throw new InputException(
            transform,
            "it lists "
                + each.size()
                + " separate transforms, and "
                + input
                + " has "
                + frames
                + (frames == 1 ? " frame" : " frames"),
            "give one transform, or one in space for each frame");
      }
      steps.add(each);
    }
    return steps;
  }

  private List<Transform> step(Path transform, Sides ends, JobContext context)
      throws InputException {
    if (inverse && ResultFolder.inverseFile(transform).orElse(null) instanceof Path stored) {
      return read(stored, ends, context);
    }
    List<Transform> each = new ArrayList<>();
    for (Path file : ResultFolder.transformFiles(transform)) {
      each.addAll(read(file, ends, context));
    }
    if (inverse) {
      Optional<Target> fixed =
          transform == files.getLast() ? ends.moving() : Sides.of(transform, context).fixed();
      for (int i = 0; i < each.size(); i++) {
        each.set(
            i, Inverses.of(each.get(i), fixed.map(Target::grid), transform, context.workers()));
      }
    }
    return each;
  }

  /** The input in a role, if a path is a result and just one of its folders has that name. */
  static Optional<Path> inputOf(Path transform, String role) {
    if (!(StoredResult.find(resultOf(transform)).orElse(null) instanceof StoredResult result)
        || !(result.input(role).orElse(null) instanceof StoredResult.Input input)) {
      return Optional.empty();
    }
    List<Path> found =
        result.inputFolders().stream()
            .map(folder -> folder.resolve(input.name()))
            .filter(Files::exists)
            .distinct()
            .toList();
    return found.size() == 1 ? Optional.of(found.getFirst()) : Optional.empty();
  }
}
