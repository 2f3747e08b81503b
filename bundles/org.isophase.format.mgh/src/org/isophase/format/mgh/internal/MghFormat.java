package org.isophase.format.mgh.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.io.ByteRanges;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.Gzip;
import org.isophase.io.Interleaving;
import org.isophase.io.Numbers;
import org.isophase.io.RawFormat;
import org.isophase.io.Scaling;
import org.isophase.io.Space;
import org.isophase.io.Units;
import org.isophase.io.Voxels;
import org.osgi.service.component.annotations.Component;

/** A big-endian header of 284 bytes, the frames, and the repetition time. */
@Component(name = "org.isophase.format.mgh", service = ImageFormat.class)
public final class MghFormat extends RawFormat {
  private static final int HEADER = 284;
  private static final Map<PixelType, Integer> CODES =
      Map.of(
          PixelType.UINT8,
          0,
          PixelType.INT32,
          1,
          PixelType.FLOAT32,
          3,
          PixelType.INT16,
          4,
          PixelType.UINT16,
          10);

  /** Without a geometry, FreeSurfer takes coronal slices of 1 mm about the origin. */
  private static final double[] CORONAL = {1, 1, 1, -1, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0};

  /** Makes the service. */
  public MghFormat() {
    super("MGH", ".mgz", ".mgh", ".mgh.gz");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    ByteBuffer start = ByteBuffer.wrap(Gzip.start(head, 24));
    return start.limit() == 24
        && start.getInt(0) == 1
        && CODES.containsValue(start.getInt(20))
        && IntStream.rangeClosed(1, 4)
            .allMatch(i -> start.getInt(4 * i) > 0 && start.getInt(4 * i) < 1 << 24);
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    boolean scaled = image.isScaled();
    if (image.channelCount() > 1
        || !(scaled ? image.type().fitsFloat() : CODES.containsKey(image.type()))) {
      return Optional.of("MGH holds one channel of uint8, int16, uint16, int32 or float32");
    }
    return Optional.empty();
  }

  @Override
  public void writeFrames(FrameSource scaled, Path file, FormatContext context) throws IOException {
    FrameSource frames = Scaling.unscaled(scaled, context.workers());
    Image image = frames.layout();
    Grid grid = image.grid().withDimension(3).moved(Space.RAS);
    ByteBuffer header = ByteBuffer.allocate(HEADER).putInt(1);
    Arrays.stream(grid.shape().lengths()).forEach(header::putInt);
    header
        .putInt(image.frames())
        .putInt(CODES.getOrDefault(image.type(), 0))
        .putInt(0)
        .putShort((short) 1);
    Stream.of(grid.spacings(), Space.directions(grid), Space.middle(grid))
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> header.putFloat((float) value));
    ByteRanges.Maker bigEndian =
        index -> {
          byte[] bytes = frames.frame(index).plane(0, 0).bytes().clone();
          Interleaving.reverseEach(bytes, image.type().bytes());
          return bytes;
        };
    byte[] footer =
        ByteBuffer.allocate(20)
            .putFloat(image.frames() > 1 ? (float) (1000 * image.frameSeconds()) : 0)
            .array();
    ByteRanges.of(header.array())
        .then(new ByteRanges(image.frames(), bigEndian))
        .then(ByteRanges.of(footer))
        .write(file, DataFiles.endsWith(file, "z"), context.workers());
  }

  @Override
  protected Image decode(Path file, FormatContext context, Voxels.Loader loader)
      throws InputException, IOException {
    ByteBuffer header = bytes(file, 0, HEADER);
    Damage.unless(header.getInt() == 1, "it is not an MGH file, whatever its name says");
    int[] size = Numbers.counts(header.getInt(), header.getInt(), header.getInt());
    int frames = Numbers.counts(header.getInt())[0];
    int code = header.getInt();
    PixelType type =
        CODES.keySet().stream()
            .filter(known -> CODES.getOrDefault(known, -1) == code)
            .findFirst()
            .orElseThrow(
                () ->
                    new Damage(
                        "MGH type " + code + " is not supported",
                        "convert it to float with mri_convert"));
    double[] geometry = CORONAL;
    if (header.position(28).getShort() > 0) {
      geometry = DoubleStream.generate(header::getFloat).limit(CORONAL.length).toArray();
    } else {
      context.warn(file, "the header gives no orientation, so coronal slices of 1 mm are assumed");
    }
    Voxels layout = Voxels.checked(type, true, size, 1, frames, file, context);

    Grid grid =
        Space.aroundMiddle(
            size,
            Arrays.copyOfRange(geometry, 3, 12),
            geometry,
            Arrays.copyOfRange(geometry, 12, 15));
    Image image =
        Image.of(
            grid,
            Channels.GREY,
            frames,
            loader.load(
                layout, List.of(file), (data, length) -> Gzip.content(data, HEADER, length)));
    ByteBuffer footer =
        frames > 1 ? bytes(file, HEADER + layout.bytes(), Float.BYTES) : ByteBuffer.allocate(0);
    return Units.timed(image, footer.remaining() == Float.BYTES ? footer.getFloat() / 1000.0 : 1);
  }

  private static ByteBuffer bytes(Path file, long position, int most) throws IOException {
    try (InputStream in = Gzip.content(file, position, 0)) {
      return ByteBuffer.wrap(in.readNBytes(most));
    }
  }
}
