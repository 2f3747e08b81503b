package org.isophase.results;

import java.nio.file.Files;
import java.util.Optional;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.isophase.results.job.JobContext;

/**
 * Writes the result folder of a transform that is known already, such as one that a project has
 * kept. {@link Registration#write} does it for a new one.
 */
public record RegistrationFiles(
    ImageFile fixed,
    ImageFile moving,
    Transform fixedToMoving,
    Optional<DisplacementField> inverse,
    Optional<Interpolation> interpolation) {

  /** The files of a linear transform or a field between two images. */
  public static RegistrationFiles of(ImageFile fixed, ImageFile moving, Transform fixedToMoving) {
    return new RegistrationFiles(fixed, moving, fixedToMoving, Optional.empty(), Optional.empty());
  }

  /** Writes the transform, the image and the two texts, which are made beside it to save time. */
  public void write(
      Output output,
      ForkJoin.Maker<String> summary,
      ForkJoin.Maker<String> report,
      JobContext context)
      throws InputException {
    context.monitor().progress(0.9, "writing");
    ForkJoin.run(
        context.workers(),
        () -> writeInverse(output, context),
        () -> writeTransform(output),
        () -> writeImage(output, context),
        () -> output.write(ResultFolder.SUMMARY, file -> Files.writeString(file, summary.make())),
        () -> output.write(ResultFolder.REPORT, file -> Files.writeString(file, report.make())));
    context.monitor().progress(1, "writing");
  }

  private void writeTransform(Output output) throws InputException {
    if (fixedToMoving instanceof DisplacementField field) {
      output.write(ResultFolder.DISPLACEMENT, field, Target.like(fixed.image()));
    } else {
      output.write(ResultFolder.TRANSFORM, (AffineTransform) fixedToMoving);
    }
  }

  private void writeInverse(Output output, JobContext context) throws InputException {
    if (fixedToMoving instanceof DisplacementField field) {
      output.write(
          ResultFolder.INVERSE,
          inverse.orElseGet(() -> field.inverse(context.workers())),
          Target.like(moving.image()));
    }
  }

  Image registered(JobContext context) {
    return Target.like(fixed.image())
        .resample(
            source(),
            fixedToMoving,
            interpolation.orElse(Interpolation.LINEAR),
            Target.background(moving.image()),
            context.workers());
  }

  /** The user's choice of an interpolation overrules a guess that the image holds labels. */
  private Image source() {
    return interpolation.isPresent() ? moving.image().withoutApparentLabels() : moving.image();
  }

  /** One of the two formats holds a large image, and TIFF holds any grid. */
  private void writeBlocks(Output output, JobContext context) throws InputException {
    LazyImage source = moving.blocks();
    if (interpolation.isPresent()) {
      source = Blocks.withMetadata(source, source.kind().withoutApparentLabels().metadata());
    }
    LazyImage registered =
        Target.like(fixed)
            .resample(
                source,
                _ -> fixedToMoving,
                interpolation.orElse(Interpolation.LINEAR),
                Target.background(moving.image()));
    ImageFormat format = (moving.full().isPresent() ? moving : fixed).format();
    boolean fits = format.whyNotWritable(Blocks.placedKind(registered)).isEmpty();
    output.write(
        ResultFolder.REGISTERED + (fits ? format.extensions().getFirst() : ".tif"),
        registered,
        context.monitor().part(0.9, 1));
  }

  private void writeImage(Output output, JobContext context) throws InputException {
    if (fixed.full().isPresent() || moving.full().isPresent()) {
      writeBlocks(output, context);
      return;
    }
    Image registered = registered(context);
    output.write(
        ResultFolder.REGISTERED + context.formats().extensionFor(registered, moving.format()),
        registered);
  }
}
