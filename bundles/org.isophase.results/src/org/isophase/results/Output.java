package org.isophase.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Engine;
import org.isophase.engine.GradientFiles;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Files that appear whole or not at all. Open it before the work, so that a place that cannot be
 * written is refused early. Files are written to a hidden folder, from any thread, and a commit
 * moves them into place. Closing, or the end of the process, removes whatever was not committed.
 */
public final class Output implements AutoCloseable {
  /** A numbered field is written on a grid of no more voxels. */
  private static final double FIELD_VOXELS = 1 << 21;

  private final Destination destination;
  private final JobContext context;
  private final Staging staging;

  /** Something that writes a file. */
  @FunctionalInterface
  @ConsumerType
  public interface Writer {
    /** Writes to the path. */
    void write(Path file) throws IOException, InputException;
  }

  private Output(Destination place, JobContext context) throws InputException {
    this.destination = place.reading(context.sources());
    this.staging = new Staging(destination);
    this.context = context;
    destination.check(destination.names(), context.formats());
  }

  /**
   * A result folder. If the context allows it, the files that an earlier result of any job owns are
   * replaced, and so are those that have the names of this run's outputs. All others stay.
   *
   * @param names the job's own files as far as they are known, so that one in the way is refused
   *     before the work; a folder's ends in a slash
   * @param inputs every file that is read: none is replaced, and the summary and the page name no
   *     folder above them
   */
  public static Output folder(
      Path folder, List<String> names, List<Path> inputs, JobContext context)
      throws InputException {
    return result(folder, names, inputs, leave(context), context);
  }

  /** A result folder in which an earlier result is replaced even without the user's leave. */
  public static Output renewing(Path folder, List<Path> inputs, JobContext context)
      throws InputException {
    return result(
        folder,
        List.of(),
        inputs,
        context.isReplacing() ? Destination.Leave.OUTPUTS : Destination.Leave.EARLIER_RESULT,
        context);
  }

  /** Some files in a folder, which make no result. */
  public static Output files(Path folder, List<String> names, List<Path> inputs, JobContext context)
      throws InputException {
    return new Output(
        new Destination(
            folder, folder.toAbsolutePath(), Destination.Kind.FILES, names, inputs, leave(context)),
        context);
  }

  /** One file, with any that its format writes beside it. See {@link #commit(Writer)}. */
  public static Output file(Path file, FileFormat format, List<Path> inputs, JobContext context)
      throws InputException {
    return file(file, format, List.of(), inputs, context);
  }

  /** The same with further files beside it, which are written before the commit. */
  public static Output file(
      Path file, FileFormat format, List<String> further, List<Path> inputs, JobContext context)
      throws InputException {
    // A folder that does not exist has no earlier header, which could name other parts.
    List<Path> parts =
        format.parts(
            file.resolveSibling(".isophase-none").resolve(String.valueOf(file.getFileName())));
    return new Output(
        new Destination(
            file,
            file.toAbsolutePath().getParent(),
            Destination.Kind.FILE,
            Stream.concat(
                    further.stream(),
                    parts.stream().map(part -> String.valueOf(part.getFileName())))
                .toList(),
            inputs,
            leave(context)),
        context);
  }

  /** A place for temporary files, which are never committed. */
  public static Output scratch(JobContext context) throws InputException {
    return files(Path.of(System.getProperty("java.io.tmpdir", "")), List.of(), List.of(), context);
  }

  /** Writes one file, in place of any that has its name. */
  public static void replace(Path file, List<Path> inputs, JobContext context, Writer writer)
      throws InputException {
    String name = String.valueOf(file.getFileName());
    try (Output output =
        files(file.toAbsolutePath().getParent(), List.of(name), inputs, context.replacing(true))) {
      output.write(name, writer);
      output.commit();
    }
  }

  /** The place of one image, with its gradient table already written beside it. */
  public static Output image(
      Path file, ImageFormat format, Image image, List<Path> inputs, JobContext context)
      throws InputException {
    String name = String.valueOf(file.getFileName());
    List<String> beside = List.copyOf(GradientFiles.texts(name, image, image.grid()).keySet());
    Output output = file(file, format, beside, inputs, context);
    output.writeGradients(name, image, image.grid());
    return output;
  }

  /** Writes one file under its final name, and returns where it lies for now. */
  public Path write(String name, Writer writer) throws InputException {
    try {
      Path file = staging.folder().resolve(name);
      if (name.contains("/")) {
        Files.createDirectories(file.getParent());
      }
      writer.write(file);
      return file;
    } catch (IOException e) {
      throw staging.failure(e);
    }
  }

  /**
   * Takes in a finished file or folder, such as a result within this one, by moving it. It must lie
   * on the output's file system.
   */
  public Path adopt(String name, Path finished) throws InputException {
    return write(name, file -> Files.move(finished, file, StandardCopyOption.ATOMIC_MOVE));
  }

  /** Writes an image in the format that its name asks for, with any gradient table beside it. */
  public Path write(String name, Image image) throws InputException {
    ImageFormat format = context.imageWriter(Path.of(name));
    writeGradients(name, image, image.grid());
    return write(name, file -> format.write(image, file, context.formatContext()));
  }

  /** Writes an image block by block likewise, and tells a monitor how far it has got. */
  public Path write(String name, LazyImage image, Monitor monitor) throws InputException {
    ImageFormat format = context.imageWriter(Path.of(name));
    writeGradients(name, image.kind(), Blocks.placedKind(image).grid());
    return write(name, blocks(format, image, monitor));
  }

  /** The writer of an image in a format, block by block, for {@link #commit(Writer)}. */
  public Writer blocks(ImageFormat format, LazyImage image, Monitor monitor) {
    var read = new DoubleAdder();
    double voxels = image.grid().region().voxels() * image.kind().frames();
    Blocks.Reader watched =
        (region, frame, workers) -> {
          monitor.progress(read.sum() / voxels, "writing");
          read.add(region.voxels());
          return image.read(region, frame, workers);
        };
    return file ->
        format.writeBlocks(
            Blocks.like(image, image.kind(), watched), file, context.formatContext());
  }

  /** Writes a linear transform in the format that its name asks for. */
  public Path write(String name, AffineTransform fixedToMoving) throws InputException {
    TransformFormat format = context.formats().transformWriter(Path.of(name), Optional.empty());
    return write(name, file -> format.write(fixedToMoving, file, context.formatContext()));
  }

  /** Writes a field as an image of offsets, on the grid of the image from which it starts. */
  public Path write(String name, DisplacementField field, Target start) throws InputException {
    ImageFormat format = context.imageWriter(Path.of(name));
    LazyImage offsets = field.lazyOffsetsOn(start.gridIn(field.dimension()), start.physical());
    return write(name, file -> format.writeBlocks(offsets, file, context.formatContext()));
  }

  /**
   * Writes the transform of one of many images, and returns its name. Under the deformable model it
   * is a field, even where it is linear.
   */
  public String writeNumbered(
      int number, Transform transform, Model model, LargeGrid start, boolean physical)
      throws InputException {
    String stem = String.format(Locale.ROOT, "%s%04d", ResultFolder.FRAME_TRANSFORMS, number);
    AffineTransform linear = DisplacementField.linearOf(transform);
    if (model != Model.DEFORMABLE) {
      write(stem + ".tfm", linear);
      return stem + ".tfm";
    }
    Grid grid = start.shrunk(start.factorsFor(FIELD_VOXELS)).whole();
    DisplacementField field =
        transform instanceof DisplacementField own ? own : DisplacementField.zero(grid, linear);
    write(stem + ".nii.gz", field, new Target(grid, physical, 1, 1));
    return stem + ".nii.gz";
  }

  /** Writes {@code report.html}. */
  public void writeReport(Report report) throws InputException {
    write(
        ResultFolder.REPORT,
        file -> Files.writeString(file, report.finish("Isophase " + Engine.version())));
  }

  /** Writes {@code result.json} and commits. */
  public void commit(Json summary) throws InputException {
    write(ResultFolder.SUMMARY, file -> Files.writeString(file, summary.toString()));
    commit();
  }

  /** Writes the one file of {@link #file}, commits and closes. */
  public void commit(Writer writer) throws InputException {
    try {
      write(String.valueOf(destination.shown().getFileName()), writer);
      commit();
    } finally {
      close();
    }
  }

  /** Moves what was written into place. A summary gains the list of the files that it owns. */
  public void commit() throws InputException {
    try {
      List<String> files = staging.files();
      Path page = staging.folder().resolve(ResultFolder.REPORT);
      Path summary = staging.folder().resolve(ResultFolder.SUMMARY);
      if (destination.kind() != Destination.Kind.FILE && Files.exists(page)) {
        Files.writeString(page, redaction().applyToPage(Files.readString(page)));
      }
      if (destination.kind() == Destination.Kind.RESULT && Files.exists(summary)) {
        complete(summary, files);
      }
      staging.commit(context.formats());
    } catch (IOException e) {
      throw staging.failure(e);
    }
  }

  @Override
  public void close() {
    staging.close();
  }

  private void writeGradients(String name, Image series, Grid grid) throws InputException {
    for (var table : GradientFiles.texts(name, series, grid).entrySet()) {
      write(table.getKey(), file -> Files.writeString(file, table.getValue()));
    }
  }

  private void complete(Path summary, List<String> files) throws IOException {
    Redaction redaction = redaction();
    // An input's folder may have the name of one of the result's own.
    Set<String> own =
        files.stream()
            .flatMap(name -> Stream.of(name, name.replaceFirst("/[^/]*$", "")))
            .collect(Collectors.toSet());
    String text =
        ParsedJson.of(Files.readString(summary))
            .orElseThrow(() -> new IllegalArgumentException("The summary is no JSON object"))
            .copy(value -> own.contains(value) ? value : redaction.apply(value))
            .putTexts("files", files)
            .putTexts("inputFolders", List.of())
            .toString();
    Files.writeString(summary, text);
    if (!context.isDrafting()) {
      InputIndex.note(text, destination.folder(), destination.inputs());
    }
  }

  private Redaction redaction() {
    return new Redaction(
        Stream.concat(destination.inputs().stream(), Stream.of(destination.shown())).toList());
  }

  private static Output result(
      Path folder,
      List<String> names,
      List<Path> inputs,
      Destination.Leave leave,
      JobContext context)
      throws InputException {
    List<String> all =
        Stream.concat(names.stream(), Stream.of(ResultFolder.REPORT, ResultFolder.SUMMARY))
            .toList();
    return new Output(
        new Destination(
            folder, folder.toAbsolutePath(), Destination.Kind.RESULT, all, inputs, leave),
        context);
  }

  private static Destination.Leave leave(JobContext context) {
    return context.isReplacing() ? Destination.Leave.OUTPUTS : Destination.Leave.NOTHING;
  }
}
