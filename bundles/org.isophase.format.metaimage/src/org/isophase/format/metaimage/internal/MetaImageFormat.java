package org.isophase.format.metaimage.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.io.ByteRanges;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.Gzip;
import org.isophase.io.HeaderFields;
import org.isophase.io.Interleaving;
import org.isophase.io.Numbers;
import org.isophase.io.RawFormat;
import org.isophase.io.Scaling;
import org.isophase.io.Space;
import org.isophase.io.Units;
import org.isophase.io.Voxels;
import org.isophase.tensor.Shape;
import org.osgi.service.component.annotations.Component;

/** MetaImage, with the voxels after the header or in files of their own. A fourth axis is time. */
@Component(name = "org.isophase.format.metaimage", service = ImageFormat.class)
public final class MetaImageFormat extends RawFormat {
  private static final Pattern MARK = Pattern.compile("(?im)^[ \\t]*(NDims|DimSize)[ \\t]*[=:]");

  /** Makes the service. */
  public MetaImageFormat() {
    super("MetaImage", ".mha", ".mhd");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return MARK.matcher(TextFile.decode(Arrays.copyOf(head, Math.min(head.length, 64)))).find();
  }

  @Override
  public List<Path> parts(Path file) {
    return DataFiles.parts(file, () -> MetaHeader.read(file).data(), detached(file));
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    return Interleaving.whyNot(image);
  }

  @Override
  public void writeFrames(FrameSource scaled, Path file, FormatContext context) throws IOException {
    FrameSource frames = Scaling.unscaled(scaled, context.workers());
    Image image = frames.layout();
    Grid grid = image.grid();
    if (image.frames() > 1) {
      grid = grid.withDimension(4);
      grid =
          new Grid(
              grid.shape().withLength(3, image.frames()),
              AffineTransform.scaling(1, 1, 1, image.frameSeconds()).then(grid.indexToPhysical()));
    }
    Optional<Path> data = detached(file);
    String header =
        "ObjectType = Image\nNDims = "
            + grid.dimension()
            + "\nBinaryData = True\nBinaryDataByteOrderMSB = False\nCompressedData = False"
            + "\nTransformMatrix = "
            + Numbers.spelled(" ", Space.directions(grid))
            + "\nOffset = "
            + Numbers.spelled(" ", grid.indexToPhysical().offset())
            + "\nElementSpacing = "
            + Numbers.spelled(" ", grid.spacings())
            + "\nDimSize = "
            + Numbers.spelled(" ", Space.size(grid))
            + (image.channelCount() == 1
                ? ""
                : "\nElementNumberOfChannels = "
                    + image.channelCount()
                    + "\n"
                    + MetaHeader.CHANNEL_KIND
                    + " = "
                    + image.channels())
            + "\nElementType = "
            + MetaHeader.TYPES.get(image.type().ordinal())
            + "\nElementDataFile = "
            + data.map(path -> String.valueOf(path.getFileName())).orElse("LOCAL")
            + "\n";
    if (data.isPresent()) {
      Files.writeString(file, header);
    }
    ByteRanges.of((data.isPresent() ? "" : header).getBytes(StandardCharsets.UTF_8))
        .then(ByteRanges.of(frames))
        .write(data.orElse(file), false, context.workers());
  }

  private static Optional<Path> detached(Path file) {
    return DataFiles.endsWith(file, ".mhd")
        ? Optional.of(DataFiles.beside(file, ".raw"))
        : Optional.empty();
  }

  @Override
  protected Image decode(Path file, FormatContext context, Voxels.Loader loader)
      throws InputException, IOException {
    MetaHeader header = MetaHeader.read(file);
    HeaderFields fields = header.fields();
    int n = fields.count("NDims");
    Damage.unless(n <= 4, "it has " + n + " axes, and the limit is three and time");
    if (fields.find("BinaryData").isPresent() && !header.flag("BinaryData")) {
      throw new Damage("its voxels are text", "save it with BinaryData = True");
    }
    int[] size = Numbers.counts(fields.numbers("DimSize", n));
    double[] spacings =
        header.numbers(
            DoubleStream.generate(() -> 1).limit(n).toArray(), "ElementSpacing", "ElementSize");
    AffineTransform placement =
        Space.placement(
            fields.numbers(
                AffineTransform.identity(n).linear(), "TransformMatrix", "Rotation", "Orientation"),
            spacings,
            header.numbers(new double[n], "ImagePosition", "Origin", "Offset", "Position"));
    warnOfWhatItkIgnores(fields, file, context);
    int dimension = Math.clamp(n, 2, 3);
    int[] lengths = IntStream.range(0, dimension).map(axis -> axis < n ? size[axis] : 1).toArray();
    int channels = fields.count("ElementNumberOfChannels");
    int frames = n == 4 ? size[3] : 1;
    Voxels layout =
        Voxels.checked(
            header.type(),
            header.flag("BinaryDataByteOrderMSB", "ElementByteOrderMSB"),
            lengths,
            channels,
            frames,
            file,
            context);
    Grid grid = new Grid(Shape.of(lengths), placement.withDimension(dimension));
    Image image =
        Image.of(
            grid,
            header.channels(channels, n),
            frames,
            loader.load(layout, header.data(), (data, bytes) -> open(header, data, bytes)));
    return Units.timed(image, n == 4 ? spacings[3] : 1);
  }

  /** These files are nearly all ITK's, so we place and value them as ITK does. */
  private static void warnOfWhatItkIgnores(HeaderFields fields, Path file, FormatContext context) {
    List<String> ignored = new ArrayList<>();
    if (Units.millimetres(fields.word("DistanceUnits")).orElse(1) != 1) {
      ignored.add("DistanceUnits");
    }
    if (fields.find("TransformMatrix", "Rotation", "Orientation").isEmpty()
        && !fields.word("AnatomicalOrientation").matches("rai?\\?*|\\?*")) {
      ignored.add("AnatomicalOrientation");
    }
    if (fields.number("ElementToIntensityFunctionSlope", 1) != 1
        || fields.number("ElementToIntensityFunctionOffset", 0) != 0) {
      ignored.add("ElementToIntensityFunction");
    }
    ignored.forEach(name -> context.warn(file, "its " + name + " is not applied, as in ITK"));
  }

  private static InputStream open(MetaHeader header, Path data, long bytes) throws IOException {
    boolean compressed = header.flag("CompressedData");
    double skip = header.fields().number("HeaderSize", 0);
    long start =
        skip < 0 && !compressed
            ? Math.max(header.start(), Files.size(data) - bytes)
            : Math.max(header.start(), (long) skip);
    Voxels.checkLength(
        bytes, Math.max(0, Files.size(data) - start) * (compressed ? Gzip.GREATEST_RATIO : 1));
    InputStream in = DataFiles.from(data, start);
    if (!compressed) {
      return in;
    }
    // MetaIO writes zlib, and reads gzip too.
    InputStream decoded = Gzip.decoded(in);
    return decoded instanceof GZIPInputStream ? decoded : new InflaterInputStream(decoded);
  }
}
