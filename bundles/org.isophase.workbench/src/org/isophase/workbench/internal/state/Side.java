package org.isophase.workbench.internal.state;

import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.Grid;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.results.job.JobContext;
import org.isophase.results.project.Project;

/** An open image, and how it is shown. */
public record Side(ImageFile file, String fingerprint, Layer layer) {
  /** Reads an image. */
  public static Side read(Path path, JobContext session) throws InputException {
    ImageFile file = session.formats().readImage(path.toAbsolutePath(), session.formatContext());
    return new Side(
        file,
        Project.fingerprint(file.image()),
        Layer.of(file.image().brightness(0, session.workers())));
  }

  /** The file's name. */
  public String name() {
    return String.valueOf(file.path().getFileName());
  }

  /** The image's grid in three dimensions. */
  public Grid grid() {
    return layer.image().grid();
  }

  /** This image, shown in another way. */
  Side with(Layer other) {
    return new Side(file, fingerprint, other);
  }

  /** This image, shown as a project remembers it. */
  public Side shownAs(Project.Source source) {
    ColourMap map =
        Stream.of(ColourMap.values())
            .filter(known -> known.name().equalsIgnoreCase(source.colourMap()))
            .findFirst()
            .orElse(ColourMap.GREY);
    return with(new Layer(layer.image(), source.black(), source.white(), map));
  }

  Project.Source source() {
    return new Project.Source(
        file.path(),
        fingerprint,
        layer.colourMap().name().toLowerCase(Locale.ROOT),
        layer.black(),
        layer.white());
  }
}
