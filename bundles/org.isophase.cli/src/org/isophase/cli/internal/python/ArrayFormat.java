package org.isophase.cli.internal.python;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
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

  /**
   * Java copies each read and write through a native buffer, which at this size stays in the cache.
   */
  private static final int PART_BYTES = 1 << 16;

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
    try (var in = new DataInputStream(new FileInputStream(file.toFile()))) {
      String page = new String(in.readNBytes(HEADER_BYTES), StandardCharsets.UTF_8);
      var header = ParsedJson.of(page.substring(MARK.length(), page.indexOf(0))).orElseThrow();
      var type = PixelType.valueOf(header.text("type").toUpperCase(Locale.ROOT));
      double[] size = header.numbers("size");
      int frames = (int) header.number("frames");
      int count = frames * (int) header.number("channelCount");
      context.checkSize(file, Arrays.stream(size).reduce(1, (a, b) -> a * b), count, type);
      Grid grid = grid(size, header, file);
      List<Samples> planes = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        planes.add(Samples.zeros(type, grid.shape().size()));
        byte[] bytes = planes.getLast().bytes();
        for (int at = 0; at < bytes.length; at += PART_BYTES) {
          in.readFully(bytes, at, Math.min(PART_BYTES, bytes.length - at));
        }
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
    try (OutputStream out = new FileOutputStream(file.toFile())) {
      out.write(Arrays.copyOf((MARK + header).getBytes(StandardCharsets.UTF_8), HEADER_BYTES));
      for (Samples plane : image.planes()) {
        byte[] bytes = plane.bytes();
        for (int at = 0; at < bytes.length; at += PART_BYTES) {
          out.write(bytes, at, Math.min(PART_BYTES, bytes.length - at));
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
