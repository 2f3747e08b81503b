package org.isophase.job.apply.internal;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;

/** Runs the two jobs in this process, on files in one folder. */
final class JobRunner {
  static final Engine ENGINE = Engine.load();

  private final Path folder;
  private List<String> warnings = List.of();

  JobRunner(Path folder) {
    this.folder = folder;
  }

  /** Runs a line such as {@code apply t.tfm a.nii --output b.nii}. */
  void run(String line) throws InputException {
    Iterator<String> words = List.of(line.split(" ")).iterator();
    Job job = words.next().equals("apply") ? new ApplyJob() : new ConvertJob();
    List<Option<?>> options = job.description().options();
    Iterator<Option<?>> operands = options.stream().filter(Option::isOperand).iterator();
    Arguments arguments = Arguments.NONE;
    while (words.hasNext()) {
      String word = words.next();
      Option<?> option =
          word.startsWith("--")
              ? options.stream()
                  .filter(one -> word.equals("--" + one.key()))
                  .findFirst()
                  .orElseThrow()
              : operands.next();
      String value =
          option.isOperand() ? word : option.kind() == Option.Kind.FLAG ? "true" : words.next();
      boolean path = option.kind() == Option.Kind.INPUT || option.kind() == Option.Kind.OUTPUT_FILE;
      arguments = arguments.with(option, path ? folder.resolve(value).toString() : value);
    }
    JobContext context = JobContext.of(ENGINE, Monitor.NONE, Wording.PLAIN).replacing(true);
    job.run(arguments, context);
    warnings = context.warnings();
  }

  /** Checks that a line is refused with these words. */
  void refuses(String line, String words) {
    String message = assertThrows(InputException.class, () -> run(line)).toString();
    assertTrue(message.contains(words), message);
  }

  List<String> warnings() {
    return warnings;
  }

  void put(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  void put(String name, Image image) throws InputException {
    ENGINE.write(image, folder.resolve(name));
  }

  void put(String name, Transform transform) throws InputException {
    ENGINE.write(transform, folder.resolve(name));
  }

  /** The folder {@code out}, as a registration of two images on one grid leaves it. */
  void putResult(Grid grid, String unit, AffineTransform fixedToMoving)
      throws IOException, InputException {
    String input =
        String.format(
            Locale.ROOT,
            "{name: 'a.tif', size: %s, indexToLps: %s, unit: '%s', frames: 1, frameSeconds: 1}",
            Arrays.toString(grid.shape().lengths()),
            grid.indexToPhysical(),
            unit);
    String summary =
        "{format: 1, version: '1', job: 'register', model: 'rigid', inputs: {fixed: "
            + input
            + ", moving: "
            + input
            + "}}";
    put("out/result.json", summary.replaceAll("(\\w+):", "'$1':").replace('\'', '"'));
    put("out/transform.tfm", fixedToMoving);
  }

  String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  Image image(String name) throws InputException {
    return ENGINE.read(folder.resolve(name));
  }

  /** An image with a plane for each function of the voxel's number. */
  static Image image(
      Grid grid, PixelType type, Channels channels, int frames, IntToDoubleFunction... planes) {
    List<Samples> all = new ArrayList<>();
    for (IntToDoubleFunction plane : planes) {
      Samples samples = Samples.zeros(type, grid.shape().size());
      IntStream.range(0, samples.count()).forEach(i -> samples.set(i, plane.applyAsDouble(i)));
      all.add(samples);
    }
    return Image.of(grid, channels, frames, all);
  }
}
