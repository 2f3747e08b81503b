package org.isophase.image;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.image.metadata.GradientTable;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;

/**
 * An image seen through a transform. Each block is resampled from the part of the source that it
 * covers.
 *
 * @param targetToSource by frame
 */
record ResampledImage(
    LazyImage source,
    LargeGrid grid,
    Image kind,
    IntFunction<Transform> targetToSource,
    Interpolation interpolation,
    double fill)
    implements LazyImage {
  /** A block that covers more of the source than this is made in pieces. */
  private static final double MOST_VOXELS = 1 << 21;

  static LazyImage of(
      LazyImage source,
      LargeGrid grid,
      IntFunction<Transform> targetToSource,
      Interpolation interpolation,
      double fill,
      boolean physical) {
    Image kind = Blocks.kind(source.kind(), source.kind().frames()).withPhysical(physical);
    if (kind.meaning().turns()) {
      kind = Reorientation.inFloats(kind, Workers.SERIAL);
    } else if (source.isLabels() && !kind.meaning().isLabels()) {
      kind = kind.withMeaning(Meaning.LABELS);
    }
    if (kind.gradients().orElse(null) instanceof GradientTable table) {
      kind = kind.withGradients(Reorientation.turned(table, targetToSource, grid));
    }
    return new ResampledImage(source, grid, kind, targetToSource, interpolation, fill);
  }

  @Override
  public int[] blockLengths() {
    int[] lengths = Blocks.usualLengths(grid.region());
    if (lengths.length > 2 && source.blockLengths()[2] == 1 && keepsSlices()) {
      // A source that is stored slice by slice is cheapest to follow in the same way.
      lengths = Blocks.usualLengths(Region.of(grid.region().length(0), grid.region().length(1), 1));
    }
    return lengths;
  }

  private boolean keepsSlices() {
    Region slice = Region.of(grid.region().length(0), grid.region().length(1), 1);
    return targetToSource.apply(0) instanceof AffineTransform affine
        && Footprint.of(grid, slice, affine, source.grid(), 0)
            .filter(part -> part.length(2) > 4)
            .isEmpty();
  }

  @Override
  public boolean isLabels() {
    return kind.meaning().isLabels() || !interpolation.blends() && !kind.meaning().turns();
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    Transform transform = targetToSource.apply(frame);
    BoxAverage average = BoxAverage.of(grid, transform, source.grid().indexToPhysical());
    int margin =
        switch (interpolation) {
          case NEAREST, MAJORITY, LINEAR -> 1;
          // A voxel's weight in a cubic spline falls to a ten-millionth over this distance.
          case CUBIC -> 12;
          case FOURIER -> 32;
        };
    margin += average.isNeeded() ? Arrays.stream(average.factors()).sum() : 0;
    // A block that misses the source takes any voxel of it, and so comes out filled.
    Region needed =
        Footprint.of(grid, region, transform, source.grid(), margin)
            .orElse(Region.between(grid.dimension(), _ -> 0, _ -> 1));
    if (needed.voxels() <= MOST_VOXELS || region.voxels() == 1) {
      return new Resampler(grid.part(region), transform, interpolation)
          .resample(
              source.read(needed, frame, workers).withMeaning(kind.meaning()),
              average,
              fill,
              workers)
          .withPhysical(kind.isPhysical());
    }
    int longest =
        IntStream.range(0, grid.dimension())
            .reduce((a, b) -> region.length(a) > region.length(b) ? a : b)
            .orElseThrow();
    int middle = region.start(longest) + region.length(longest) / 2;
    Image block = Blocks.blank(this, region);
    for (Region half :
        List.of(
            Region.between(
                grid.dimension(), region::start, a -> a == longest ? middle : region.end(a)),
            Region.between(
                grid.dimension(), a -> a == longest ? middle : region.start(a), region::end))) {
      Blocks.copy(read(half, frame, workers), half, block, region);
    }
    return block;
  }
}
