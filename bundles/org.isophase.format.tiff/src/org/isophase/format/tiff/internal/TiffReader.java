package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.io.Rasters;
import org.isophase.io.RawFrames;
import org.isophase.io.Units;

/** Gathers pages into volumes, a frame at a time. */
final class TiffReader implements FrameSource {
  private final TiffFiles files;
  private final Path path;
  private final FormatContext context;
  private final Page first;

  /** The reds, the greens and the blues that values stand for; none if they are measurements. */
  private final double[] palette;

  private final Stack stack;
  private final Grid grid;
  private final Image layout;

  /** How an image will be read. */
  enum Use {
    WHOLE,
    SERIES,
    BLOCKS
  }

  /**
   * As a series, a file of one frame has a frame for each slice: few programs mark time as such.
   */
  private TiffReader(TiffFiles files, Path path, Use use, FormatContext context)
      throws IOException, InputException {
    this.files = files;
    this.path = path;
    this.context = context;
    Source source = Source.of(files.get(path), context);
    Contents contents = Contents.of(source);
    Stack stored = contents.chosen(path, context);
    stack = use == Use.SERIES && stored.frames() == 1 ? stored.slicesAsFrames() : stored;
    PlaneLocation start = stack.planes().apply(0);
    first = files.page(start);
    Damage.unless(
        stack.samples() <= first.samples(),
        "its pages have fewer samples than its description claims");
    int photometric = first.tags().number(TiffTag.PHOTOMETRIC, 1);
    boolean indexed = photometric == 3 && first.samples() == 1 && !contents.measured();
    palette = indexed ? first.tags().numbers(TiffTag.COLOUR_MAP) : new double[0];
    int channels = Math.multiplyExact(stack.channels(), stack.samples());
    RawFrames.checkCount((double) channels * stack.frames(), "planes");
    first.checkLength(
        stack.samples()
            * IntStream.range(0, stack.planeCount())
                .filter(plane -> stack.planes().apply(plane).file().equals(start.file()))
                .count());
    countMissingTiles(start.file());
    // A lazy image takes its kind and its place from a layout of a voxel or two.
    boolean lazy = use == Use.BLOCKS;
    int[] size =
        lazy
            ? new int[] {1, 1, Math.min(2, stack.slices())}
            : new int[] {first.width(), first.height(), stack.slices()};
    context.checkSize(
        path,
        Region.of(size).voxels(),
        (isIndexed() ? 4.0 : channels) * (use == Use.SERIES ? 1 : stack.frames()),
        first.type());
    if (photometric == 0 && !contents.measured()) {
      context.warn(path, "it shows 0 as white, and its values are read as they are stored");
    }
    if (first.tags().number(TiffTag.ORIENTATION, 1) > 1) {
      context.warn(path, "it asks to be shown turned or mirrored, and is read as it is stored");
    }
    Calibration scale = stack.scale();
    grid = scale.grid(size[0], size[1], size[2], text -> context.warn(path, text));
    Image image =
        isIndexed()
            ? blank(bands() == 1 ? Channels.GREY : Channels.RGB, bands(), PixelType.UINT8)
            : blank(kind(channels), channels, first.type());
    if (scale.extras().word("cf").equals("0")) {
      image = image.withScaling(scale.extras().number("c1", 1), scale.extras().number("c0", 0));
    }
    layout =
        Units.timed(
            TiffMetadata.attached(image.withPhysical(scale.isPhysical()), stored, source),
            scale.frameSeconds());
  }

  /** Writers may leave out empty tiles, and so does one that was stopped. */
  private void countMissingTiles(Path file) throws IOException {
    long missing = 0;
    long all = 0;
    TiffFile tiff = files.get(file);
    for (int index :
        IntStream.range(0, stack.planeCount())
            .mapToObj(stack.planes())
            .filter(plane -> plane.file().equals(file))
            .mapToInt(PlaneLocation::page)
            .distinct()
            .toArray()) {
      Page page = Page.of(tiff, index);
      missing += page.missingTiles();
      all += page.tileCount();
    }
    if (missing > 0) {
      context.warn(
          path,
          missing
              + " of its "
              + all
              + " tiles or strips are missing and read as 0; unless they were left out for being"
              + " empty, export the file again");
    }
  }

  static TiffReader open(Path path, Use use, FormatContext context)
      throws IOException, InputException {
    TiffFiles files = new TiffFiles();
    try {
      return Damage.guard(path, () -> new TiffReader(files, path, use, context));
    } catch (IOException | InputException e) {
      files.close();
      throw e;
    }
  }

  /** The image in blocks, unless its values are indices of colours. It outlives this reader. */
  Optional<LazyImage> blocks() throws IOException {
    return isIndexed()
        ? Optional.empty()
        : Optional.of(
            TiffBlocks.of(
                path,
                files.get(stack.planes().apply(0).file()),
                stack,
                grid.indexToPhysical(),
                layout));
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
    files.close();
  }

  private List<Samples> volumes(int frame) throws IOException, InputException {
    List<Samples> volumes =
        Samples.zeros(first.type(), grid.shape().size(), (long) stack.channels() * stack.samples());
    int planes = stack.channels() * stack.slices();
    for (int plane = 0; plane < planes; plane++) {
      context.workers().checkCancelled();
      PlaneLocation stored = stack.planes().apply(frame * planes + plane);
      Page page = files.page(stored);
      if (!page.isLike(first)) {
        throw new Damage(
            "its pages differ in size or type", "save the image that you want on its own");
      }
      int start = plane % stack.channels() * stack.samples();
      page.read(
          stored,
          volumes.subList(start, start + stack.samples()),
          plane / stack.channels(),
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
    TiffFile.Directory tags = first.tags();
    boolean colour =
        tags.number(TiffTag.PHOTOMETRIC, 1) >= 2
            && channels == stack.samples()
            && (channels == 3 || channels == 4);
    boolean alpha = channels == 2 && tags.number(TiffTag.EXTRA_SAMPLES, 0) > 0;
    Channels guess =
        channels == 1 || colour || alpha ? Rasters.BY_BANDS.get(channels - 1) : Channels.MULTIPLE;
    return stack.scale().extras().channels(Calibration.CHANNEL_KIND, guess);
  }

  private boolean isIndexed() {
    return palette.length > 0;
  }

  private int bands() {
    return IntStream.range(0, palette.length / 3 * 2)
            .allMatch(i -> palette[i] == palette[i + palette.length / 3])
        ? 1
        : 3;
  }

  private List<Samples> coloured(Samples indices) {
    int entries = palette.length / 3;
    List<Samples> planes = new ArrayList<>();
    for (int band = 0; band < layout.channelCount(); band++) {
      planes.add(Samples.zeros(PixelType.UINT8, indices.count()));
      for (int i = 0; i < indices.count(); i++) {
        planes
            .getLast()
            .set(
                i,
                (int) palette[band * entries + Objects.checkIndex((int) indices.get(i), entries)]
                    >> 8);
      }
    }
    return planes;
  }
}
