package org.isophase.cli.internal.python;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.results.Json;
import org.isophase.results.ParsedJson;
import org.isophase.results.Summary;
import org.isophase.tensor.Shape;

/**
 * The files in which arrays pass between Python and Java: a page with a mark and a line of JSON,
 * and then the planes as they lie in memory. It has no ending, since no user should store one.
 */
final class ArrayFormat implements ImageFormat {
  static final ArrayFormat FORMAT = new ArrayFormat();

  private static final String MARK = "isophase array\n";
  private static final int HEADER_BYTES = 4096;

  /** Larger writes would make Java keep a native buffer of their size. */
  private static final int WRITE_BYTES = 1 << 18;

  private ArrayFormat() {}

  @Override
  public String name() {
    return "Python array";
  }

  @Override
  public List<String> ids() {
    return List.of();
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return new String(head, StandardCharsets.ISO_8859_1).startsWith(MARK);
  }

  /** Whether a file is one of these. */
  boolean holds(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return recognises(file, in.readNBytes(MARK.length()));
    }
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    // A confined arena unmaps at once, where a buffer would wait for the collector.
    try (FileChannel channel = FileChannel.open(file);
        Arena arena = Arena.ofConfined()) {
      MemorySegment mapped = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
      var header = ParsedJson.of(mapped.getString(MARK.length())).orElseThrow();
      var type = PixelType.valueOf(header.text("type").toUpperCase(Locale.ROOT));
      double[] size = header.numbers("size");
      int frames = (int) header.number("frames");
      int count = frames * (int) header.number("channelCount");
      context.checkSize(file, Arrays.stream(size).reduce(1, (a, b) -> a * b), count, type);
      Grid grid = grid(size, header, file);
      List<Samples> planes = new ArrayList<>();
      long bytes = (long) grid.shape().size() * type.bytes();
      for (int i = 0; i < count; i++) {
        MemorySegment plane = mapped.asSlice(HEADER_BYTES + i * bytes, bytes);
        planes.add(new Samples(type, plane.toArray(ValueLayout.JAVA_BYTE)));
      }
      return Image.of(grid, Channels.valueOf(header.text("channels")), frames, planes)
          .withScaling(header.number("slope"), header.number("intercept"))
          .withFrameSeconds(header.number("frameSeconds"))
          .withPhysical(header.text("unit").equals("mm"));
    }
  }

  @Override
  public void write(Image image, Path file, FormatContext context) throws IOException {
    Json header =
        Summary.geometry(image)
            .put("type", image.type().toString())
            .put("channels", image.channels().name())
            .put("channelCount", image.channelCount())
            .put("slope", image.slope())
            .put("intercept", image.intercept());
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(Arrays.copyOf((MARK + header).getBytes(StandardCharsets.UTF_8), HEADER_BYTES));
      for (Samples plane : image.planes()) {
        byte[] bytes = plane.bytes();
        for (int at = 0; at < bytes.length; at += WRITE_BYTES) {
          out.write(bytes, at, Math.min(WRITE_BYTES, bytes.length - at));
        }
      }
    }
  }

  private static Grid grid(double[] size, ParsedJson header, Path file) throws InputException {
    try {
      return new Grid(
              Shape.of(Arrays.stream(size).mapToInt(length -> (int) length).toArray()),
              Summary.indexToLps(header))
          .in(Summary.space(header));
    } catch (IllegalArgumentException | ArithmeticException _) {
      throw new InputException(file, "its geometry is flat", "check its affine or its spacing");
    }
  }
}
