package org.isophase.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.ReportPage;
import org.isophase.jobs.internal.ResultJson;
import org.isophase.jobs.internal.Spaces;
import org.isophase.jobs.internal.Staging;
import org.isophase.jobs.internal.Together;

/** The files that a job leaves. */
public final class ResultFolder {
  /** The summary, and the mark of a finished result. */
  public static final String SUMMARY = "result.json";

  /** The page for people. */
  public static final String REPORT = "report.html";

  /** The folder of a series's transforms. */
  static final String FRAME_TRANSFORMS = "transforms/";

  /** The mark of a batch's row. */
  public static final String STAMP = "batch.stamp";

  static final String STABILIZED = "stabilized";
  static final String MOTION = "motion.csv";
  static final String FUSED = "fused.nii.gz";
  private static final String TRANSFORM = "transform.tfm";
  private static final String DISPLACEMENT = "displacement.nii.gz";
  private static final String INVERSE = "inverse-displacement.nii.gz";
  private static final String REGISTERED = "registered";

  private ResultFolder() {}

  /** Whether a path is a folder with a registration's transform. */
  public static boolean isResult(Path path) {
    return Files.isDirectory(path) && Files.exists(transformFile(path));
  }

  /** The transform of a result folder; any other path as it is. */
  public static Path transformFile(Path path) {
    return !Files.isDirectory(path)
        ? path
        : path.resolve(Files.exists(path.resolve(DISPLACEMENT)) ? DISPLACEMENT : TRANSFORM);
  }

  /** As {@link #transformFile}; of a stabilized series, the transform of each frame. */
  static List<Path> transformFiles(Path path) {
    Path folder = path.resolve(FRAME_TRANSFORMS);
    List<Path> files =
        Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
            .filter(name -> name.matches("\\d+\\..*"))
            .sorted()
            .map(folder::resolve)
            .toList();
    return files.isEmpty() ? List.of(transformFile(path)) : files;
  }

  /** The inverse that a result folder holds for a deformation. */
  static Optional<Path> inverseFile(Path path) {
    return Optional.of(path.resolve(INVERSE)).filter(Files::exists);
  }

  /** Checks that a result, and some further files, can go into a folder. */
  public static Destination destination(
      Path folder, List<String> furtherNames, List<Path> inputs, boolean force, Session session)
      throws InputException {
    // Every job's names are here, so that no file of an earlier result stays beside a new one.
    // The workbench's initial.tfm is not: it may be this job's input.
    List<String> names = new ArrayList<>(furtherNames);
    for (String stem : List.of(REGISTERED, STABILIZED)) {
      session.formats().resultExtensions().forEach(extension -> names.add(stem + extension));
    }
    names.addAll(
        List.of(
            TRANSFORM,
            DISPLACEMENT,
            INVERSE,
            FRAME_TRANSFORMS,
            MOTION,
            FUSED,
            STAMP,
            REPORT,
            SUMMARY));
    Destination destination =
        new Destination(folder, folder.toAbsolutePath(), names, inputs, force);
    destination.check();
    return destination;
  }

  /** What a folder is made from. The texts are made beside the image, which saves time. */
  public record Content(
      ImageFile fixed,
      ImageFile moving,
      Transform fixedToMoving,
      Optional<DisplacementField> inverse,
      Interpolation interpolation,
      Together.Maker<String> summary,
      Together.Maker<String> report) {}

  /** Stages the files of a registration. */
  public static void write(Registration registration, Staging staging, Session session)
      throws InputException {
    write(
        new Content(
            registration.fixed(),
            registration.moving(),
            registration.fixedToMoving(),
            registration.deformation().map(Deformation::inverse),
            registration.options().interpolation(),
            () -> ResultJson.of(registration, session.formats()),
            () -> ReportPage.of(registration, session.workers())),
        staging,
        session);
  }

  /** Stages the files of a result. */
  public static void write(Content content, Staging staging, Session session)
      throws InputException {
    session.monitor().progress(0.9, "writing");
    if (content.fixedToMoving() instanceof DisplacementField field) {
      // One after the other: a field takes three times the memory of its image.
      writeField(field, content.fixed().image(), DISPLACEMENT, staging, session);
      session.monitor().progress(0.94, "writing");
      writeField(
          content.inverse().orElseThrow(), content.moving().image(), INVERSE, staging, session);
      session.monitor().progress(0.97, "writing");
    } else {
      writeLinear(content.fixedToMoving(), TRANSFORM, staging, session);
    }
    Together.run(
        session.workers(),
        () -> writeImage(content, staging, session),
        () -> staging.write(SUMMARY, file -> Files.writeString(file, content.summary().make())),
        () -> staging.write(REPORT, file -> Files.writeString(file, content.report().make())));
    session.monitor().progress(1, "writing");
  }

  /** Stages a linear transform as ITK text. */
  public static Path writeLinear(
      Transform fixedToMoving, String name, Staging staging, Session session)
      throws InputException {
    TransformFormat format =
        session.formats().transformWriter(Path.of(TRANSFORM), Optional.empty());
    return staging.write(name, file -> format.write(fixedToMoving, file, session.formatContext()));
  }

  private static void writeImage(Content content, Staging staging, Session session)
      throws InputException {
    Image moving = content.moving().image();
    Image registered =
        Spaces.resample(
            moving,
            content.fixedToMoving(),
            Target.like(content.fixed().image()),
            content.interpolation(),
            Spaces.background(moving),
            session.workers());
    String name =
        REGISTERED + session.formats().extensionFor(registered, content.moving().format());
    ImageFormat format = session.formats().imageWriter(Path.of(name));
    staging.write(name, file -> format.write(registered, file, session.formatContext()));
  }

  static void writeField(
      DisplacementField field, Image side, String name, Staging staging, Session session)
      throws InputException {
    Image offsets =
        field
            .offsetsOn(Spaces.gridOf(side, field.dimension()), session.workers())
            .withPhysical(side.isPhysical());
    ImageFormat format = session.formats().imageWriter(Path.of(name));
    staging.write(name, file -> format.write(offsets, file, session.formatContext()));
  }
}
