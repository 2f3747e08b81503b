package org.isophase.format.tiff.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FrameSource;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.io.ByteRanges;
import org.isophase.io.Interleaving;
import org.isophase.io.Numbers;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Writes an uncompressed hyperstack: all pixels in one stretch, as ImageJ expects, and then the
 * directories.
 */
final class TiffWriter {
  private static final int ASCII = 2;
  static final int SHORT = 3;
  static final int LONG = 4;
  private static final int RATIONAL = 5;
  static final int LONG8 = 16;
  private static final int HEADER = 16;

  private final FrameSource frames;
  private final Image image;
  private final int samples;
  private final int pages;
  private final int pageBytes;
  private final boolean big;

  /** Micrometres for micrographs, which Fiji's users expect. */
  private final double unit;

  record Entry(TiffTag tag, int type, int count, byte[] value) {}

  TiffWriter(FrameSource frames, boolean wantBig) {
    this.frames = frames;
    image = frames.layout();
    samples = samplesOf(image);
    Shape shape = image.grid().shape();
    pages = image.planes().size() / samples * shape.length(2);
    pageBytes =
        Math.multiplyExact(shape.length(0) * shape.length(1), samples * image.type().bytes());
    big = wantBig || isBig(image);
    unit = image.grid().spacing(0) < 0.05 ? 1e-3 : 1;
  }

  /** Whether an image is beyond the 4 GB of classic TIFF, and so is written as OME-TIFF. */
  static boolean isBig(Image image) {
    Shape shape = image.grid().shape();
    return ((double) shape.length(0) * shape.length(1) * image.type().bytes() + 512)
            * shape.length(2)
            * image.planes().size()
        > 0xf000_0000L;
  }

  /** The number of channels that share a page. */
  static int samplesOf(Image image) {
    return image.channels().isColour() ? image.channelCount() : 1;
  }

  /** Whether a grid is more than its spacings, which are all that other programs read. */
  static boolean isPlaced(Grid grid) {
    return !grid.coincidesWith(new Grid(grid.shape(), AffineTransform.scaling(grid.spacings())));
  }

  void write(Path file, boolean ome, Workers workers) throws IOException {
    long end = HEADER + (long) pages * pageBytes;
    long at = end + end % 2;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      ByteBuffer header =
          Interleaving.buffer(HEADER).putShort((short) 0x4949).putShort((short) (big ? 43 : 42));
      out.write(offset(big ? header.putInt(8) : header, at, big).array());
      int each = pages / image.frames();
      Image[] frame = {image};
      ByteRanges.Maker maker =
          page -> {
            frame[0] = page % each == 0 ? frames.frame(page / each) : frame[0];
            return pixels(frame[0], page % each);
          };
      new ByteRanges(pages, maker).writeTo(out, workers);
      out.write(new byte[(int) (end % 2)]);
      // Frames that are the slices of a stack have the same pages, under the stack's description.
      Optional<LargeGrid> stack = TiffMetadata.stackOf(image);
      Image described = stack.isPresent() ? Blocks.kind(image, 1) : image;
      LargeGrid grid = stack.orElse(LargeGrid.of(image.grid()));
      String extras = extras(image, stack.map(PyramidWriter::sampleOf).orElse(image.grid()));
      List<Entry> leading =
          new ArrayList<>(
              List.of(
                  description(
                      ome
                          ? OmeXml.of(described, grid, samples, extras)
                          : imageJ(grid, described.frames()) + extras)));
      leading.addAll(ome || samples > 1 ? List.of() : ImageJChannels.entries(image.looks(), pages));
      for (int page = 0; page < pages; page++) {
        ByteBuffer directory = directory(entries(page, leading), at, page == pages - 1, big);
        out.write(directory.array());
        at += directory.capacity();
      }
    }
  }

  private byte[] pixels(Image frame, int page) {
    int channels = image.channelCount() / samples;
    int length = pageBytes / samples;
    int from = page / channels * length;
    List<Samples> parts = new ArrayList<>();
    for (int sample = 0; sample < samples; sample++) {
      byte[] volume = frame.plane(page % channels + sample, 0).bytes();
      byte[] slice =
          length == volume.length ? volume : Arrays.copyOfRange(volume, from, from + length);
      parts.add(new Samples(image.type(), slice));
    }
    return Interleaving.joined(parts);
  }

  private String imageJ(LargeGrid grid, int frames) {
    int channels = image.channelCount() / samples;
    return "ImageJ=1.11a\nimages="
        + pages
        + "\nchannels="
        + channels
        + "\nslices="
        + grid.region().length(2)
        + "\nframes="
        + frames
        + (pages > 1 ? "\nhyperstack=true" : "")
        + (channels > 1 ? "\nmode=composite" : "")
        + (image.isPhysical()
            ? "\nunit="
                + (unit == 1 ? "mm" : "micron")
                + (grid.dimension() > 2
                    ? "\nspacing=" + Numbers.spelled("", grid.spacing(2) / unit)
                    : "")
            : "")
        + (frames > 1 ? "\nfinterval=" + Numbers.spelled("", image.frameSeconds()) : "")
        + "\n";
  }

  static String extras(Image image, Grid grid) {
    AffineTransform placement = grid.indexToPhysical();
    boolean lossy = isPlaced(grid) || grid.dimension() == 3 && grid.shape().length(2) == 1;
    return (lossy
            ? Calibration.PLACEMENT
                + "="
                + Numbers.spelled(" ", placement.linear())
                + " "
                + Numbers.spelled(" ", placement.offset())
                + "\n"
            : "")
        + (image.meaning() == Meaning.LABELS || image.meaning().turns()
            ? Calibration.MEANING + "=" + image.meaning() + "\n"
            : "")
        + (image.channelCount() > samplesOf(image)
            ? Calibration.CHANNEL_KIND + "=" + image.channels() + "\n"
            : "");
  }

  private List<Entry> entries(int page, List<Entry> leading) {
    Region size = Region.of(image.grid().shape().lengths());
    List<Entry> entries = pixelEntries(image, size, 1);
    entries.addAll(
        List.of(
            whole(TiffTag.STRIP_OFFSETS, big ? LONG8 : LONG, 1, HEADER + (long) page * pageBytes),
            whole(TiffTag.ROWS_PER_STRIP, LONG, 1, size.length(1)),
            whole(TiffTag.STRIP_BYTES, LONG, 1, pageBytes),
            resolution(TiffTag.X_RESOLUTION, 0),
            resolution(TiffTag.Y_RESOLUTION, 1),
            whole(TiffTag.RESOLUTION_UNIT, SHORT, 1, 1)));
    if (page == 0) {
      entries.addAll(leading);
    }
    return entries;
  }

  /** What every page says of its pixels, in a list that takes more. */
  static List<Entry> pixelEntries(Image image, Region size, int compression) {
    int samples = samplesOf(image);
    List<Entry> entries =
        new ArrayList<>(
            List.of(
                whole(TiffTag.WIDTH, LONG, 1, size.length(0)),
                whole(TiffTag.HEIGHT, LONG, 1, size.length(1)),
                whole(TiffTag.BITS, SHORT, samples, 8 * image.type().bytes()),
                whole(TiffTag.COMPRESSION, SHORT, 1, compression),
                whole(TiffTag.PHOTOMETRIC, SHORT, 1, samples > 1 ? 2 : 1),
                whole(TiffTag.SAMPLES, SHORT, 1, samples),
                whole(TiffTag.SAMPLE_FORMAT, SHORT, samples, Page.sampleFormat(image.type()))));
    if (samples == 4) {
      entries.add(whole(TiffTag.EXTRA_SAMPLES, SHORT, 1, 2));
    }
    return entries;
  }

  static Entry description(String description) {
    byte[] text = (description + "\0").getBytes(StandardCharsets.UTF_8);
    return new Entry(
        TiffTag.DESCRIPTION,
        ASCII,
        text.length,
        Arrays.copyOf(text, text.length + text.length % 2));
  }

  /** The entries, and after them the values that do not fit into one. */
  static ByteBuffer directory(List<Entry> entries, long at, boolean last, boolean big) {
    entries.sort(Comparator.comparingInt(entry -> entry.tag.code()));
    int field = big ? 8 : 4;
    int spill = (big ? 8 : 2) + entries.size() * (4 + 2 * field) + field;
    ByteBuffer bytes =
        Interleaving.buffer(
            spill
                + entries.stream()
                    .mapToInt(entry -> entry.value.length)
                    .filter(length -> length > field)
                    .sum());
    bytes.put(Interleaving.buffer(8).putLong(entries.size()).array(), 0, big ? 8 : 2);
    for (Entry entry : entries) {
      offset(
          bytes.putShort((short) entry.tag.code()).putShort((short) entry.type), entry.count, big);
      if (entry.value.length <= field) {
        bytes.put(Arrays.copyOf(entry.value, field));
      } else {
        offset(bytes, at + spill, big).put(spill, entry.value);
        spill += entry.value.length;
      }
    }
    return offset(bytes, last ? 0 : at + bytes.capacity(), big);
  }

  private Entry resolution(TiffTag tag, int axis) {
    double perUnit = image.isPhysical() ? unit / image.grid().spacing(axis) : 1;
    long denominator = Math.max(1, (long) (Integer.MAX_VALUE / Math.max(1, perUnit)));
    return new Entry(
        tag,
        RATIONAL,
        1,
        Interleaving.buffer(8)
            .putInt((int) Math.round(perUnit * denominator))
            .putInt((int) denominator)
            .array());
  }

  static Entry whole(TiffTag tag, int type, int count, long value) {
    int width = type == SHORT ? 2 : type == LONG ? 4 : 8;
    ByteBuffer bytes = Interleaving.buffer(count * width);
    while (bytes.hasRemaining()) {
      bytes.put(Interleaving.buffer(8).putLong(value).array(), 0, width);
    }
    return new Entry(tag, type, count, bytes.array());
  }

  private static ByteBuffer offset(ByteBuffer bytes, long value, boolean big) {
    return big ? bytes.putLong(value) : bytes.putInt((int) value);
  }
}
