package org.isophase.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Image;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Failures;
import org.isophase.jobs.internal.ReportPage;
import org.isophase.jobs.internal.ResultJson;
import org.isophase.jobs.internal.Spaces;
import org.isophase.jobs.internal.Staging;
import org.isophase.jobs.internal.Target;

/** The files that a registration leaves. */
public final class ResultFolder {
  /** The summary, and the mark of a finished result. */
  public static final String SUMMARY = "result.json";

  /** The page for people. */
  public static final String REPORT = "report.html";

  private static final String TRANSFORM = "transform.tfm";
  private static final String REGISTERED = "registered";

  private ResultFolder() {}

  /** The transform of a result folder; any other path as it is. */
  public static Path transformFile(Path path) {
    return Files.isDirectory(path) ? path.resolve(TRANSFORM) : path;
  }

  /** Checks that a result, and some further files, can go into a folder. */
  static Destination destination(
      Path folder, List<String> furtherNames, List<Path> inputs, boolean force, Session session)
      throws InputException {
    List<String> names = new ArrayList<>(furtherNames);
    session.formats().resultExtensions().forEach(extension -> names.add(REGISTERED + extension));
    names.addAll(List.of(TRANSFORM, REPORT, SUMMARY));
    Destination destination =
        new Destination(folder, folder.toAbsolutePath(), names, inputs, force);
    destination.check();
    return destination;
  }

  static void write(Registration registration, Staging staging, Session session)
      throws InputException {
    session.monitor().progress(0.9, "writing");
    TransformFormat transforms = session.formats().transformWriter(Path.of(TRANSFORM));
    Failures.inParallel(
        session.workers(),
        () -> writeImage(registration, staging, session),
        () ->
            staging.write(
                TRANSFORM,
                file ->
                    transforms.write(registration.fixedToMoving(), file, session.formatContext())),
        () ->
            staging.write(REPORT, file -> ReportPage.write(registration, file, session.workers())),
        () -> staging.write(SUMMARY, file -> ResultJson.write(registration, file)));
    session.monitor().progress(1, "writing");
  }

  private static void writeImage(Registration registration, Staging staging, Session session)
      throws InputException {
    Image moving = registration.moving().image();
    Image registered =
        Spaces.resample(
            moving,
            registration.fixedToMoving(),
            Target.like(registration.fixed().image()),
            registration.options().interpolation(),
            Spaces.background(moving),
            session.workers());
    String name =
        REGISTERED + session.formats().extensionFor(registered, registration.moving().format());
    ImageFormat format = session.formats().imageWriter(Path.of(name));
    staging.write(name, file -> format.write(registered, file, session.formatContext()));
  }
}
