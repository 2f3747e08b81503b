package org.isophase.image;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isophase.image.metadata.Metadata;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/** Makes, shrinks and assembles {@linkplain LazyImage lazy images}. */
public final class Blocks {
  /** Blocks of half a megabyte or a few compress well, and many fit into a small heap. */
  private static final int PLANE_EDGE = 512;

  private static final int VOLUME_EDGE = 128;
  private static final int VOLUME_DEPTH = 32;

  /** A block is held as it is read, as floats and as it is written, in a part of the heap. */
  private static final int HEAP_PER_BYTE = 24;

  /** Work on one of several blocks. */
  @FunctionalInterface
  @ConsumerType
  public interface Task {
    /** Handles the block with this index. */
    void run(int index) throws IOException;
  }

  private Blocks() {}

  /** An image of two or three dimensions that is in memory, as a lazy one. */
  public static LazyImage of(Image image) {
    LargeGrid grid = LargeGrid.of(image.grid());
    return computed(
        grid,
        image,
        (region, frame, _) -> {
          Image block = blank(grid, image, region);
          copy(image.frame(frame), grid.region(), block, region);
          return block;
        });
  }

  /**
   * An image of one voxel with the channels, type and calibration of another, and so many frames.
   */
  public static Image kind(Image like, int frames) {
    return like.layout(Grid.of(1, 1), frames, like.type());
  }

  /**
   * An image's {@linkplain LazyImage#kind kind} in the place of its first voxel, for a format to
   * judge.
   */
  public static Image placedKind(LazyImage image) {
    Region first = Region.between(image.grid().dimension(), _ -> 0, _ -> 1);
    return kind(image.kind(), image.kind().frames()).on(image.grid().part(first));
  }

  /** One frame of zeros, to be filled and returned by {@link LazyImage#read}. */
  public static Image blank(LazyImage image, Region region) {
    return blank(image.grid(), image.kind(), region);
  }

  /** The same for an image that is known by its grid and its kind. */
  public static Image blank(LargeGrid whole, Image kind, Region region) {
    if (!whole.region().intersection(region).filter(region::equals).isPresent()) {
      throw new IllegalArgumentException(region + " does not lie in " + whole.region());
    }
    Grid grid = whole.part(region);
    return kind.withPlanes(
        grid, 1, Samples.zeros(kind.type(), grid.shape().size(), kind.channelCount()));
  }

  /** Copies the voxels that two regions share, from the samples of one to those of the other. */
  public static void copy(Samples source, Region from, Samples target, Region to) {
    int width = source.type().bytes();
    if (from.intersection(to).orElse(null) instanceof Region shared) {
      for (int z = shared.start(2); z < shared.end(2); z++) {
        for (int y = shared.start(1); y < shared.end(1); y++) {
          System.arraycopy(
              source.bytes(),
              from.offset(shared.start(0), y, z) * width,
              target.bytes(),
              to.offset(shared.start(0), y, z) * width,
              shared.length(0) * width);
        }
      }
    }
  }

  /** The same for every plane of two images. */
  public static void copy(Image source, Region from, Image target, Region to) {
    for (int plane = 0; plane < source.planes().size(); plane++) {
      copy(source.planes().get(plane), from, target.planes().get(plane), to);
    }
  }

  /** Runs a task for each index, as {@link Workers#forEach} does, and passes its failure on. */
  public static void forEach(int count, Workers workers, Task task) throws IOException {
    try {
      workers.forEach(
          count,
          index -> {
            try {
              task.run(index);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /**
   * The same for tasks that each hold a block of so many bytes, and a few copies of it. Only as
   * many run at once as the heap has room for, and they start in their order.
   */
  public static void forEach(int count, double bytes, Workers workers, Task task)
      throws IOException {
    int lanes =
        Math.clamp(
            (long) (Runtime.getRuntime().maxMemory() / (HEAP_PER_BYTE * bytes)),
            1,
            workers.threads());
    var next = new AtomicInteger();
    forEach(
        lanes,
        workers,
        _ -> {
          try {
            for (int index = next.getAndIncrement();
                index < count;
                index = next.getAndIncrement()) {
              workers.checkCancelled();
              task.run(index);
            }
          } finally {
            // A failure stops the other lanes too.
            next.set(count);
          }
        });
  }

  /** One whole frame, which must fit into memory. */
  public static Image frame(LazyImage image, int frame, Workers workers) throws IOException {
    Region all = image.grid().region();
    Image whole = blank(image, all);
    List<Region> blocks = all.blocks(image.blockLengths());
    forEach(
        blocks.size(),
        blocks.getFirst().voxels() * whole.channelCount() * whole.type().bytes(),
        workers,
        i -> copy(image.read(blocks.get(i), frame, workers), blocks.get(i), whole, all));
    return whole;
  }

  /** All frames at once, which must fit into memory. */
  public static Image whole(LazyImage image, Workers workers) throws IOException {
    Image kind = image.kind();
    List<Samples> planes = new ArrayList<>(kind.planes());
    for (int frame = 0; frame < kind.frames(); frame++) {
      Image read = frame(image, frame, workers);
      for (int channel = 0; channel < kind.channelCount(); channel++) {
        planes.set(channel * kind.frames() + frame, read.plane(channel, 0));
      }
    }
    return kind.withPlanes(image.grid().whole(), kind.frames(), planes);
  }

  /** The mean of so many voxels along each axis; of labels, the middle one. */
  public static LazyImage shrunk(LazyImage image, int... factors) {
    return Arrays.stream(factors).allMatch(factor -> factor == 1)
        ? image
        : new ShrunkImage(image, image.grid().shrunk(factors), factors.clone());
  }

  /**
   * The image with at most so many voxels in a frame. It is shrunk from the cheapest stored level
   * that is fine enough, or else from the image itself.
   */
  public static LazyImage coarse(LazyImage image, double voxels) {
    LargeGrid wanted = image.grid().shrunk(image.grid().factorsFor(voxels));
    LazyImage source = image;
    for (LazyImage level : image.levels()) {
      // Lengths are rounded, which makes a level's spacing a little more than twice the last.
      if (IntStream.range(0, wanted.dimension())
          .allMatch(axis -> level.grid().spacing(axis) < 1.1 * wanted.spacing(axis))) {
        source = level;
      }
    }
    return shrunk(source, source.grid().factorsFor(voxels));
  }

  /**
   * An image read through a transform for each frame, as a {@link Resampler} reads it. Fourier
   * interpolation sees only a block and its surroundings. The nearest voxels count as labels.
   *
   * @param fill the value outside the source
   * @param physical whether the target is measured in millimetres
   */
  public static LazyImage resampled(
      LazyImage source,
      LargeGrid target,
      IntFunction<Transform> targetToSource,
      Interpolation interpolation,
      double fill,
      boolean physical) {
    return ResampledImage.of(source, target, targetToSource, interpolation, fill, physical);
  }

  /**
   * One frame of an image and of its levels, changed by a function that treats each voxel on its
   * own, such as the choice of a channel.
   */
  public static LazyImage mapped(LazyImage image, int frame, UnaryOperator<Image> change) {
    Objects.checkIndex(frame, image.kind().frames());
    return new Computed(
        image.grid(),
        change.apply(kind(image.kind(), 1)),
        image.blockLengths(),
        image.isLabels(),
        image.levels().stream().map(level -> mapped(level, frame, change)).toList(),
        Map.of(),
        (region, only, workers) ->
            change.apply(image.read(region, frame + Objects.checkIndex(only, 1), workers)));
  }

  /** The same voxels, and those of its levels, with other metadata. */
  public static LazyImage withMetadata(LazyImage image, Metadata metadata) {
    return metadata.equals(image.kind().metadata())
        ? image
        : new DescribedImage(image, image.kind().withMetadata(metadata));
  }

  /** Makes one frame of a region, as {@link LazyImage#read} does. */
  @FunctionalInterface
  public interface Reader {
    /** All channels, on the grid of that region. */
    Image read(Region region, int frame, Workers workers) throws IOException;
  }

  /** An image whose blocks are made when they are read. */
  public static LazyImage computed(LargeGrid grid, Image kind, Reader reader) {
    return computed(grid, kind, usualLengths(grid.region()), reader);
  }

  /** The same, for a reader that is cheapest on blocks of certain lengths. */
  public static LazyImage computed(LargeGrid grid, Image kind, int[] lengths, Reader reader) {
    return new Computed(
        grid, kind, lengths, kind.meaning().isLabels(), List.of(), Map.of(), reader);
  }

  /** An image with the grid, blocks and labels of another, but none of its coarser copies. */
  public static LazyImage like(LazyImage image, Image kind, Reader reader) {
    return new Computed(
        image.grid(),
        kind,
        image.blockLengths(),
        image.isLabels(),
        List.of(),
        image.labels(),
        reader);
  }

  private record Computed(
      LargeGrid grid,
      Image kind,
      int[] blockLengths,
      boolean isLabels,
      List<LazyImage> levels,
      Map<String, LazyImage> labels,
      Reader reader)
      implements LazyImage {
    @Override
    public Image read(Region region, int frame, Workers workers) throws IOException {
      return reader.read(region, frame, workers);
    }
  }

  /** The lengths of blocks for an image that has none of its own. */
  public static int[] usualLengths(Region all) {
    int[] lengths =
        all.length(2) > 1
            ? new int[] {VOLUME_EDGE, VOLUME_EDGE, VOLUME_DEPTH}
            : new int[] {PLANE_EDGE, PLANE_EDGE, 1};
    return IntStream.range(0, all.dimension())
        .map(a -> Math.min(lengths[a], all.length(a)))
        .toArray();
  }
}
