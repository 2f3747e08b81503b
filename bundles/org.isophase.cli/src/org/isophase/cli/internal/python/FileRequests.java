package org.isophase.cli.internal.python;

import java.io.IOException;
import java.nio.file.Path;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.results.Json;
import org.isophase.results.ParsedJson;
import org.isophase.results.job.JobContext;

/** What Python asks about the files of inputs and results. */
final class FileRequests {
  private FileRequests() {}

  /** Copies an image of any format into an array. */
  static Json read(ParsedJson request, JobContext context) throws InputException, IOException {
    Image image = context.read(Path.of(request.text("file"))).image();
    ArrayFormat.FORMAT.write(image, Path.of(request.text("array")), context.formatContext());
    return new Json();
  }

  /** The name for a file that is made from another: the same, if that format can be written. */
  static Json name(ParsedJson request, JobContext context) throws InputException {
    Path file = Path.of(request.text("file"));
    Formats formats = context.formats();
    String name = String.valueOf(file.getFileName());
    boolean same =
        formats.kindOf(file) != Formats.Kind.IMAGE
            || formats.resultExtensions().stream().anyMatch(name::endsWith);
    return new Json().put("name", same ? name : "image.nii.gz");
  }

  /** Stores a result's folder where the user wants it. */
  static Json save(ParsedJson request, JobContext context) throws InputException {

    Drafts.save(Path.of(request.text("draft")), Path.of(request.text("folder")), context);
    return new Json();
  }

  /** Takes the rows of an array, as points in LPS, through a deformation or its inverse. */
  static Json move(ParsedJson request, JobContext context) throws InputException, IOException {
    FormatContext reading = context.formatContext();
    Transform transform =
        context.formats().readTransform(Path.of(request.text("transform")), reading);
    if (request.isOn("inverse")) {
      transform = ((DisplacementField) transform).inverse(context.workers());
    }
    Image points = context.read(Path.of(request.text("points"))).image();
    Samples coordinates = points.plane(0, 0);
    double[] point = new double[transform.dimension()];
    double[] moved = new double[point.length];
    for (int at = 0; at < coordinates.count(); at += point.length) {
      for (int axis = 0; axis < point.length; axis++) {
        point[axis] = coordinates.get(at + axis);
      }
      transform.apply(point, moved);
      for (int axis = 0; axis < point.length; axis++) {
        coordinates.set(at + axis, moved[axis]);
      }
    }
    ArrayFormat.FORMAT.write(points, Path.of(request.text("array")), reading);
    return new Json();
  }
}
