package org.isophase.job.apply.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Provenance;
import org.isophase.engine.GradientFiles;
import org.isophase.results.Sides;
import org.isophase.results.job.JobContext;

/**
 * What the user asks to have moved, whatever its kind.
 *
 * @param to the id of the output's format; otherwise its ending decides
 * @param target the image that the output belongs to, if it is named
 * @param source the image that the input belongs to, if it is named
 */
record Application(
    StoredTransforms transforms,
    Path input,
    Path output,
    Optional<String> to,
    Optional<Path> target,
    Optional<Path> source,
    PixelSizes.Choices pixels,
    boolean mixesPatients) {
  /** The images that the user names: {@code fixed} is the target. */
  Sides named(JobContext context) throws InputException {
    return Sides.read(target, source, context);
  }

  /** What formats are handed: the two ends, and the files that the output refers to. */
  FormatContext formatContext(Sides ends, JobContext context) {
    Path last = transforms.fromSource().getLast();
    Optional<Path> image =
        target.or(() -> StoredTransforms.inputOf(last, transforms.inverse() ? "moving" : "fixed"));
    return ends.context(context)
        .withProvenance(new Provenance(image, Optional.of(input), mixesPatients));
  }

  /** Every file that is read, none of which may be replaced. */
  List<Path> inputs(JobContext context) {
    List<Path> inputs = new ArrayList<>(transforms.parts());
    inputs.add(input);
    inputs.addAll(GradientFiles.beside(input));
    Stream.of(target, source).flatMap(Optional::stream).forEach(inputs::add);
    return context.formats().knownParts(inputs);
  }
}
