package org.isophase.workbench.internal.state;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.SequencedSet;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Resampler;
import org.isophase.image.Transform;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;

/**
 * An image beyond memory. A view is drawn at once from what is there, a coarse overview at worst,
 * while the tiles of the level that suits it are read in the background.
 */
public final class TileImages {
  /** A tile's side, and its depth across a slice. */
  private static final int SIDE = 512;

  private static final int DEPTH = 8;

  /** An oblique slice spans a whole box. A coarser level serves if that has more voxels. */
  private static final double MOST_VOXELS_IN_VIEW = 1 << 23;

  /** Requests beyond so many are of views that the user has left. */
  private static final int MOST_WAITING = 96;

  private static final double OVERVIEW_VOXELS = 1 << 20;
  private static final double OVERVIEW_SAMPLES = 1 << 25;

  private final List<LazyImage> levels = new ArrayList<>();
  private final Image overview;
  private final long budget = Math.min(1L << 29, Runtime.getRuntime().maxMemory() / 6);
  private final SequencedMap<Key, Image> kept = new LinkedHashMap<>(16, 0.75f, true);
  private final SequencedSet<Key> waiting = new LinkedHashSet<>();
  private final Set<Key> failed = new HashSet<>();
  private long bytes;
  private boolean loading;
  private int arrivals;
  private Consumer<Optional<IOException>> listener = _ -> {};

  private record Key(int level, int frame, Region region) {}

  /** Reads the overview, which for an image without levels means reading all of it once. */
  public TileImages(LazyImage image, Workers workers) throws IOException {
    double voxels = Math.min(OVERVIEW_VOXELS, OVERVIEW_SAMPLES / image.kind().planes().size());
    overview = Blocks.whole(Blocks.coarse(image, voxels), workers);
    levels.add(image);
    levels.addAll(image.levels());
    while (levels.getLast().grid().region().voxels() > 4 * voxels) {
      levels.add(Blocks.shrunk(levels.getLast(), levels.getLast().grid().halving()));
    }
  }

  /** The whole image, coarsely. */
  public Image overview() {
    return overview;
  }

  /** Where the voxels lie at full resolution. */
  public LargeGrid grid() {
    return levels.getFirst().grid();
  }

  /**
   * One voxel at full resolution, in three dimensions, which has the image's spacing and indices.
   */
  public Grid firstVoxel() {
    return grid().part(Region.between(grid().dimension(), _ -> 0, _ -> 1)).withDimension(3);
  }

  /** Grows with each tile that is read, so a view knows when to draw anew. */
  public synchronized int arrivals() {
    return arrivals;
  }

  /** The listener hears, on another thread, of each tile that was read or could not be. */
  public synchronized void onArrival(Consumer<Optional<IOException>> told) {
    listener = told;
  }

  /**
   * The part of a frame that a view shows, as sharp as it can be now; empty if the overview will
   * do.
   */
  public Optional<Image> under(Viewport view, Transform viewToImage, int frame, Workers workers) {
    double pixel = view.grid().spacing(0);
    for (int level = 0; level < levels.size(); level++) {
      LazyImage image = levels.get(level);
      if (image.grid().region().voxels() <= overview.grid().shape().size()) {
        break;
      }
      // A voxel of up to one and a half pixels looks sharp.
      boolean finerThanNeeded =
          level + 1 < levels.size() && finest(levels.get(level + 1).grid()) <= 1.5 * pixel;
      Optional<Region> seen =
          finerThanNeeded ? Optional.empty() : seen(view, viewToImage, image.grid());
      if (seen.isPresent() && seen.get().voxels() <= MOST_VOXELS_IN_VIEW) {
        return Optional.of(
            assemble(level, seen.get(), Math.min(frame, overview.frames() - 1), workers));
      }
    }
    return Optional.empty();
  }

  /** Waits until the tiles that views have asked for are read. */
  public synchronized void awaitRequested(Workers workers) {
    try {
      while (loading) {
        workers.checkCancelled();
        wait(50);
      }
    } catch (InterruptedException _) {
      throw new CancellationException();
    }
  }

  private static double finest(LargeGrid grid) {
    return IntStream.range(0, grid.dimension())
        .filter(axis -> grid.region().length(axis) > 1)
        .mapToDouble(grid::spacing)
        .min()
        .orElse(0);
  }

  /** The box around a lattice of the view's points, which a deformation may bend. */
  private static Optional<Region> seen(Viewport view, Transform viewToImage, LargeGrid grid) {
    AffineTransform toIndex = grid.indexToPhysical().withDimension(3).inverse();
    List<double[]> indices =
        IntStream.range(0, 25)
            .mapToObj(
                i ->
                    toIndex.apply(
                        viewToImage.apply(
                            view.point(i % 5 * view.width() / 4.0, i / 5 * view.height() / 4.0))))
            .toList();
    IntFunction<DoubleSummaryStatistics> range =
        axis -> indices.stream().mapToDouble(index -> index[axis]).summaryStatistics();
    return grid.region()
        .clipped(
            axis -> Math.floor(range.apply(axis).getMin()) - 1,
            axis -> Math.ceil(range.apply(axis).getMax()) + 2);
  }

  private Image assemble(int level, Region seen, int frame, Workers workers) {
    LazyImage image = levels.get(level);
    Region all = image.grid().region();
    int[] sides = Arrays.stream(seen.lengths()).map(_ -> SIDE).toArray();
    if (sides.length == 3) {
      int[] lengths = seen.lengths();
      sides[
              IntStream.of(2, 1, 0)
                  .reduce((a, b) -> lengths[a] <= lengths[b] ? a : b)
                  .orElseThrow()] =
          DEPTH;
    }
    Region covered =
        Region.between(
            sides.length,
            axis -> seen.start(axis) / sides[axis] * sides[axis],
            axis ->
                Math.min(all.end(axis), Math.ceilDiv(seen.end(axis), sides[axis]) * sides[axis]));
    List<Region> wanted = covered.blocks(sides);
    Map<Region, Image> sharp = new HashMap<>();
    wanted.forEach(
        tile -> fetch(new Key(level, frame, tile)).ifPresent(read -> sharp.put(tile, read)));
    Image block =
        sharp.size() == wanted.size()
            ? Blocks.blank(image, seen)
            : Resampler.onto(image.grid().part(seen), Interpolation.LINEAR)
                .resample(overview.frame(frame), 0, workers);
    sharp.forEach((tile, read) -> Blocks.copy(read, tile, block, seen));
    return block;
  }

  private synchronized Optional<Image> fetch(Key key) {
    Optional<Image> tile = Optional.ofNullable(kept.get(key));
    if (tile.isEmpty() && !failed.contains(key)) {
      waiting.addFirst(key);
      if (waiting.size() > MOST_WAITING) {
        waiting.removeLast();
      }
      if (!loading) {
        loading = true;
        Thread.ofPlatform().daemon().name("isophase-tiles").start(this::load);
      }
    }
    return tile;
  }

  private void load() {
    for (Optional<Key> next = next(); next.isPresent(); next = next()) {
      Key key = next.get();
      try {
        keep(key, levels.get(key.level).read(key.region, key.frame, Workers.SERIAL));
      } catch (IOException e) {
        fail(key, e);
      } catch (RuntimeException | OutOfMemoryError e) {
        fail(key, new IOException(e));
      }
    }
  }

  /** The newest request comes first: it is what the user is looking at. */
  private synchronized Optional<Key> next() {
    waiting.removeIf(key -> kept.containsKey(key) || failed.contains(key));
    loading = !waiting.isEmpty();
    return loading ? Optional.of(waiting.removeFirst()) : Optional.empty();
  }

  private synchronized void keep(Key key, Image tile) {
    kept.put(key, tile);
    bytes += size(tile);
    while (bytes > budget && kept.size() > MOST_WAITING) {
      bytes -= size(kept.pollFirstEntry().getValue());
    }
    arrivals++;
    listener.accept(Optional.empty());
  }

  private synchronized void fail(Key key, IOException cause) {
    failed.add(key);
    listener.accept(Optional.of(cause));
  }

  private static long size(Image tile) {
    return tile.planes().stream().mapToLong(plane -> plane.bytes().length).sum();
  }
}
