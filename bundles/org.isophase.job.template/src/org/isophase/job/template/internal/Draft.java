package org.isophase.job.template.internal;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;

/**
 * The folder of one template on the way to the last: its image, how each subject was placed in it,
 * and the registration of each to it. Every file is whole or absent, and is never made twice.
 *
 * @param round the one whose average it is, counted from 1; 0 for a subject as the first draft
 */
record Draft(Path folder, int round) {

  /** How a subject is to be registered to this draft. */
  enum Start {
    /** From any pose. */
    SEARCH,
    /** From where it was placed. */
    NEAR,
    /** Not at all: it stays where it was placed. */
    KEEP
  }

  /** A subject as the round before left it, with the transform from this draft to it. */
  record Placed(Start start, boolean averaged, Fit fit, Transform transform)
      implements Serializable {}

  private record Voxels(Grid grid, float[] values) implements Serializable {}

  /** Whether this is a seed or the first average, whose shape is still far from the mean. */
  boolean isEarly() {
    return round <= 1;
  }

  /** Whether the image is there, which is written after all that is placed. */
  boolean isComplete() {
    return Files.exists(folder.resolve("image"));
  }

  ScalarImage image() throws InputException {
    Voxels stored = RoundFiles.read(folder.resolve("image"), Voxels.class);
    return new ScalarImage(stored.grid, stored.values);
  }

  void complete(ScalarImage image) throws InputException {
    RoundFiles.write(folder.resolve("image"), new Voxels(image.grid(), image.values()));
  }

  void place(Subject subject, Placed placed) throws InputException {
    RoundFiles.write(file("placed", subject), placed);
  }

  /** Empty in a first draft, for all but the subject that it is. */
  Optional<Placed> placed(Subject subject) throws InputException {
    Path file = file("placed", subject);
    return Files.exists(file) ? Optional.of(RoundFiles.read(file, Placed.class)) : Optional.empty();
  }

  boolean hasFit(Subject subject) {
    return Files.exists(file("fit", subject));
  }

  void putFit(Subject subject, Fit fit, Transform draftToSubject) throws InputException {
    RoundFiles.write(file("transform", subject), draftToSubject);
    RoundFiles.write(file("fit", subject), fit);
  }

  Fit fit(Subject subject) throws InputException {
    return RoundFiles.read(file("fit", subject), Fit.class);
  }

  /** The transform that goes with a {@link #fit}. */
  Transform transform(Subject subject) throws InputException {
    return RoundFiles.read(file("transform", subject), Transform.class);
  }

  /** Where a subject's values on this draft's grid wait to be averaged. */
  Path warped(Subject subject) {
    return file("warped", subject);
  }

  /** Where the verdict of a subject's result folder is noted, if this draft is the last. */
  Path published(Subject subject) {
    return file("published", subject);
  }

  private Path file(String kind, Subject subject) {
    return folder.resolve(kind + "-" + subject.index());
  }
}
