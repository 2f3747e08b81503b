package org.isophase.format.nrrd.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.io.ByteRanges;
import org.isophase.io.DataFiles;
import org.isophase.io.Interleaving;
import org.isophase.io.Numbers;
import org.isophase.io.RawFormat;
import org.isophase.io.Scaling;
import org.isophase.io.Voxels;
import org.osgi.service.component.annotations.Component;

/** NRRD, with the voxels after the header or in files of their own. It is written with gzip. */
@Component(name = "org.isophase.format.nrrd", service = ImageFormat.class)
public final class NrrdFormat extends RawFormat {
  /** Makes the service. */
  public NrrdFormat() {
    super("NRRD", ".nrrd", ".nhdr");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return TextFile.decode(Arrays.copyOf(head, 10)).startsWith("NRRD")
        || new String(head, StandardCharsets.US_ASCII).startsWith("NRRD");
  }

  @Override
  public List<Path> parts(Path file) {
    return DataFiles.parts(file, () -> NrrdHeader.read(file).data(), detached(file));
  }

  @Override
  protected Image decode(Path file, FormatContext context, Voxels.Loader loader)
      throws InputException, IOException {
    return new NrrdReader(NrrdHeader.read(file)).read(file, context, loader);
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    return Interleaving.whyNot(image);
  }

  @Override
  public void writeFrames(FrameSource scaled, Path file, FormatContext context) throws IOException {
    FrameSource frames = Scaling.unscaled(scaled, context.workers());
    Optional<TensorKind> tensors = TensorKind.of(frames.layout());
    String kind = tensors.map(TensorKind::word).orElse(kind(frames.layout()));
    boolean directed = frames.layout().meaning().turns() || frames.layout().gradients().isPresent();
    if (tensors.isPresent()) {
      frames = FrameSource.of(tensors.get().stored(frames.whole()));
    }
    Image image = frames.layout();
    Optional<Path> data = detached(file);
    Files.writeString(
        file,
        header(image, kind, directed)
            + NrrdPairs.text(image)
            + data.map(path -> "data file: " + path.getFileName() + "\n").orElse("\n"));
    ByteRanges.of(frames)
        .write(
            data.orElse(file),
            true,
            context.workers(),
            StandardOpenOption.CREATE,
            data.isPresent() ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
  }

  private static Optional<Path> detached(Path file) {
    return DataFiles.endsWith(file, ".nhdr")
        ? Optional.of(DataFiles.beside(file, ".raw.gz"))
        : Optional.empty();
  }

  private record Axis(int size, String kind, String direction, String spacing) {}

  private static String header(Image image, String kind, boolean directed) {
    Grid grid = image.grid();
    List<Axis> axes = new ArrayList<>();
    if (image.channelCount() > 1) {
      axes.add(new Axis(image.channelCount(), kind, "none", "nan"));
    }
    for (int axis = 0; axis < grid.dimension(); axis++) {
      axes.add(
          new Axis(
              grid.shape().length(axis),
              "domain",
              vector(grid.indexToPhysical().column(axis)),
              "nan"));
    }
    if (image.frames() > 1) {
      axes.add(new Axis(image.frames(), "list", "none", Numbers.spelled("", image.frameSeconds())));
    }
    Function<Function<Axis, String>, String> each =
        part -> axes.stream().map(part).collect(Collectors.joining(" ", "", "\n"));
    boolean placed =
        image.isPhysical()
            || !grid.indexToPhysical().equals(AffineTransform.identity(grid.dimension()));
    boolean framed = directed && placed && grid.dimension() == 3;
    return (framed ? "NRRD0005" : "NRRD0004")
        + "\ntype: "
        + (image.type().isInteger() ? image.type() : image.type().bytes() == 4 ? "float" : "double")
        + "\ndimension: "
        + axes.size()
        + "\nsizes: "
        + each.apply(axis -> Integer.toString(axis.size))
        + "kinds: "
        + each.apply(Axis::kind)
        + (!placed
            ? ""
            : (grid.dimension() == 3 ? "space: left-posterior-superior" : "space dimension: 2")
                + "\nspace directions: "
                + each.apply(Axis::direction)
                + "space origin: "
                + vector(grid.indexToPhysical().offset())
                + "\n")
        + (image.frames() > 1 ? "spacings: " + each.apply(Axis::spacing) : "")
        + (framed ? "measurement frame: (1,0,0) (0,1,0) (0,0,1)\n" : "")
        + "endian: little\nencoding: gzip\n";
  }

  private static String kind(Image image) {
    return switch (image.channels()) {
      case RGB -> "RGB-color";
      case RGBA -> "RGBA-color";
      case COMPLEX -> "complex";
      case DISPLACEMENT -> "vector";
      // A plain list would be read back as frames, and a vector as offsets.
      default -> image.meaning().turns() ? "vector" : "point";
    };
  }

  private static String vector(double[] values) {
    return "(" + Numbers.spelled(",", values) + ")";
  }
}
