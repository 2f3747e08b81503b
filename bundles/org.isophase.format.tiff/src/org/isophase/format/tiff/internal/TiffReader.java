package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.io.Rasters;
import org.isophase.io.RawFrames;
import org.isophase.io.Units;

/** Gathers pages into volumes, a frame at a time. */
final class TiffReader implements FrameSource {
  private final FileChannel channel;
  private final TiffFile file;
  private final Path path;
  private final FormatContext context;
  private final List<Long> pages;
  private final Page first;
  private final boolean imageJ;
  private final Stack stack;
  private final Grid grid;
  private final Image layout;

  /**
   * As a series, a file of one frame has a frame for each slice: few programs mark time as such.
   */
  private TiffReader(FileChannel channel, Path path, boolean series, FormatContext context)
      throws IOException, InputException {
    this.channel = channel;
    this.path = path;
    this.context = context;
    file = new TiffFile(channel);
    pages = file.pages();
    first = new Page(file, pages.getFirst());
    byte[] text = first.tags().bytes(Tag.DESCRIPTION).array();
    String description =
        new String(text, StandardCharsets.UTF_8).replace('\ufffd', 'µ').replace("\0", "");
    imageJ = description.startsWith("ImageJ=");
    Stack stored =
        OmeXml.describes(description)
            ? OmeXml.read(description, first.samples(), path, context)
            : Stack.of(description, first, pages.size());
    stack = series && stored.frames() == 1 ? stored.slicesAsFrames() : stored;
    int channels = Math.multiplyExact(stack.channels(), first.samples());
    RawFrames.checkCount((double) channels * stack.frames(), "planes");
    context.checkSize(
        path,
        (double) first.width() * first.height() * stack.slices(),
        (isIndexed() ? 4.0 : channels) * (series ? 1 : stack.frames()),
        first.type());
    first.checkLength(stack.pages().length);
    grid = stack.grid(first.width(), first.height());
    Image image =
        isIndexed()
            ? blank(bands() == 1 ? Channels.GREY : Channels.RGB, bands(), PixelType.UINT8)
            : blank(kind(channels), channels, first.type());
    if (stack.extras().word("cf").equals("0")) {
      image = image.withScaling(stack.extras().number("c1", 1), stack.extras().number("c0", 0));
    }
    layout = Units.timed(image.withPhysical(stack.spacings().isPresent()), stack.frameSeconds());
  }

  static TiffReader open(Path path, boolean series, FormatContext context)
      throws IOException, InputException {
    FileChannel channel = FileChannel.open(path);
    try {
      return Damage.guard(path, () -> new TiffReader(channel, path, series, context));
    } catch (IOException | InputException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public Image layout() {
    return layout;
  }

  @Override
  public Image frame(int index) throws IOException {
    return Damage.carried(path, () -> layout.withPlanes(grid, 1, volumes(index)));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private List<Samples> volumes(int frame) throws IOException, InputException {
    List<Samples> volumes =
        Stream.generate(() -> Samples.zeros(first.type(), grid.shape().size()))
            .limit((long) stack.channels() * first.samples())
            .toList();
    // Beyond 4 GB, ImageJ writes one directory, and all planes after each other.
    boolean contiguous =
        pages.size() == 1 && imageJ && first.tags().number(Tag.COMPRESSION, 1) == 1;
    long pageBytes = (long) first.width() * first.height() * first.samples() * first.type().bytes();
    int planes = stack.channels() * stack.slices();
    for (int plane = 0; plane < planes; plane++) {
      context.workers().checkCancelled();
      int index = stack.pages()[frame * planes + plane];
      Damage.unless(
          contiguous || index >= 0 && index < pages.size(),
          "it has fewer pages than its description claims");
      Page page = contiguous ? first : new Page(file, pages.get(index));
      if (!page.isLike(first)) {
        throw new Damage(
            "its pages differ in size or type", "save the image that you want on its own");
      }
      int start = plane % stack.channels() * first.samples();
      page.read(
          volumes.subList(start, start + first.samples()),
          plane / stack.channels(),
          contiguous ? index * pageBytes : 0,
          path,
          context);
    }
    return isIndexed() ? coloured(volumes.getFirst()) : volumes;
  }

  private Image blank(Channels kind, int channels, PixelType type) {
    return Image.of(
        grid,
        kind,
        stack.frames(),
        Collections.nCopies(channels * stack.frames(), Samples.zeros(type, grid.shape().size())));
  }

  private Channels kind(int channels) throws IOException {
    boolean colour =
        first.tags().number(Tag.PHOTOMETRIC, 1) >= 2
            && channels == first.samples()
            && (channels == 3 || channels == 4);
    boolean alpha = channels == 2 && first.tags().number(Tag.EXTRA_SAMPLES, 0) > 0;
    Channels guess =
        channels == 1 || colour || alpha ? Rasters.BY_BANDS.get(channels - 1) : Channels.MULTIPLE;
    return stack.extras().channels(Stack.CHANNEL_KIND, guess);
  }

  /** ImageJ's colour tables only tint measurements. */
  private boolean isIndexed() throws IOException {
    return first.tags().number(Tag.PHOTOMETRIC, 1) == 3
        && stack.channels() == 1
        && first.samples() == 1
        && !imageJ;
  }

  private int bands() throws IOException {
    double[] map = first.tags().numbers(Tag.COLOUR_MAP);
    return IntStream.range(0, map.length / 3 * 2).allMatch(i -> map[i] == map[i + map.length / 3])
        ? 1
        : 3;
  }

  private List<Samples> coloured(Samples indices) throws IOException {
    double[] map = first.tags().numbers(Tag.COLOUR_MAP);
    int entries = map.length / 3;
    List<Samples> planes = new ArrayList<>();
    for (int band = 0; band < layout.channelCount(); band++) {
      planes.add(Samples.zeros(PixelType.UINT8, indices.count()));
      for (int i = 0; i < indices.count(); i++) {
        planes
            .getLast()
            .set(
                i,
                (int) map[band * entries + Objects.checkIndex((int) indices.get(i), entries)] >> 8);
      }
    }
    return planes;
  }
}
