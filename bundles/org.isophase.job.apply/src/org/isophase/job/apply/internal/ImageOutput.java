package org.isophase.job.apply.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.GradientFiles;
import org.isophase.image.Image;
import org.isophase.results.Output;
import org.isophase.results.job.JobContext;

/** The place of one image, with its gradient table beside it. */
final class ImageOutput {
  private ImageOutput() {}

  /** Writes the table, and leaves the image to be committed. */
  static Output open(
      Path file, ImageFormat writer, Image image, List<Path> inputs, JobContext context)
      throws InputException {
    Map<String, String> beside =
        GradientFiles.texts(String.valueOf(file.getFileName()), image, image.grid());
    Output output = Output.file(file, writer, List.copyOf(beside.keySet()), inputs, context);
    for (var entry : beside.entrySet()) {
      output.write(entry.getKey(), path -> Files.writeString(path, entry.getValue()));
    }
    return output;
  }
}
