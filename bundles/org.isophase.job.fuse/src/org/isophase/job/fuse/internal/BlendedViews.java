package org.isophase.job.fuse.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** Registered views on one grid, blended block by block as they are asked for. */
final class BlendedViews {
  private static final int[] VOLUME_BLOCK = {128, 128, 64};
  private static final int[] PLANE_BLOCK = {1024, 1024};

  /** What blending holds for each voxel of each view. */
  private static final int BYTES_PER_VOXEL = 9 * Float.BYTES;

  private final List<RegisteredScan> views;
  private final List<Exposures> exposures;
  private final LargeGrid grid;
  private final Image kind;

  /** Lets only so many blocks be blended at once as half the heap holds. */
  private final Semaphore room;

  /** The exposures are those of each channel. */
  BlendedViews(List<RegisteredScan> views, List<Exposures> exposures, LargeGrid grid) {
    this.views = views;
    this.exposures = exposures;
    this.grid = grid;
    kind = Dyes.kind(views.getFirst().file().blocks().kind());
    double bytes = withMargin(Region.of(blockLengths())).voxels() * BYTES_PER_VOXEL * views.size();
    room = new Semaphore((int) Math.max(1, Runtime.getRuntime().maxMemory() / 2.0 / bytes));
  }

  /** The blend, whose blocks are made when they are read. */
  LazyImage image() {
    return Blocks.computed(grid, kind, blockLengths(), this::read);
  }

  private int[] blockLengths() {
    int[] most = grid.dimension() > 2 ? VOLUME_BLOCK : PLANE_BLOCK;
    return IntStream.range(0, most.length)
        .map(axis -> Math.min(most[axis], grid.region().length(axis)))
        .toArray();
  }

  private Image read(Region region, int frame, Workers workers) throws IOException {
    Image result = Blocks.blank(grid, kind, region);
    List<Region> blocks = region.blocks(blockLengths());
    int channels = kind.channelCount();
    Blocks.forEach(
        blocks.size() * channels,
        workers,
        i -> {
          Region block = blocks.get(i / channels);
          Region wide = withMargin(block).intersection(grid.region()).orElseThrow();
          Samples own = Samples.zeros(kind.type(), (int) block.voxels());
          room.acquireUninterruptibly();
          try {
            Blocks.copy(blended(wide, i % channels, frame), wide, own, block);
          } finally {
            room.release();
          }
          Blocks.copy(own, block, result.plane(i % channels, 0), region);
        });
    return result;
  }

  private Samples blended(Region region, int channel, int frame) throws IOException {
    List<ScalarImage> placed = new ArrayList<>();
    for (RegisteredScan view : views) {
      ScalarImage values = placed(view, region, channel, frame);
      exposures.get(channel).correct(placed.size(), values.values());
      placed.add(values);
    }
    float[] blend = SharpnessBlend.of(placed);
    for (int i = 0; i < blend.length; i++) {
      double value = Float.isNaN(blend[i]) ? exposures.get(channel).background() : blend[i];
      blend[i] = (float) ((value - kind.intercept()) / kind.slope());
    }
    return Samples.of(kind.type(), blend, Workers.SERIAL);
  }

  /** One channel of a view, and NaN where it shows nothing. */
  private ScalarImage placed(RegisteredScan view, Region region, int channel, int frame)
      throws IOException {
    LazyImage source =
        Blocks.mapped(
            view.file().blocks(),
            frame,
            block ->
                Image.of(
                    Dyes.values(block, kind, channel, Workers.SERIAL),
                    PixelType.FLOAT32,
                    Workers.SERIAL));
    boolean still = view == views.getFirst() && source.grid().equals(grid);
    LazyImage onGrid =
        still
            ? source
            : Blocks.resampled(
                source,
                grid,
                _ -> view.firstToScan(),
                Interpolation.CUBIC,
                Double.NaN,
                kind.isPhysical());
    return onGrid.read(region, 0, Workers.SERIAL).values(0, 0, Workers.SERIAL);
  }

  private static Region withMargin(Region block) {
    int[] margins = new int[block.dimension()];
    Arrays.fill(margins, SharpnessBlend.REACH);
    return block.grown(margins);
  }
}
