package org.isophase.engine.internal.blocks;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Corrects a deformation by all voxels of one level. Overlapping tiles are registered one by one,
 * as any pair is, and their fields are kept on the grid of the fixed overview. So memory does not
 * grow with the images.
 */
record FieldRefinement(RegistrationRequest overviews, BlockLevel level) {
  /** About half a million voxels with the margins, which a small heap can hold. */
  private static final int PLANE_TILE = 512;

  private static final int VOLUME_TILE = 64;

  /** A field is least sure at its border, so this share of a tile is added on each side. */
  private static final double MARGIN = 1 / 12.0;

  /** What a deformable registration holds for each voxel, in floats, over the usual copies. */
  private static final double FLOATS_PER_VOXEL = 3;

  private static final double LEAST_JACOBIAN = 0.1;

  /** A field, and how many of the tiles corrected it. */
  record Refined(DisplacementField field, int matched, int tiles) {}

  Refined run(DisplacementField start, Monitor monitor) throws IOException {
    Workers workers = monitor.workers();
    Workers one = workers.serial();
    Region all = level.fixed().grid().region();
    int edge =
        all.length(2) > 1
            ? (int) Math.max(VOLUME_TILE, Math.sqrt(Math.pow(VOLUME_TILE, 3) / all.length(2)))
            : PLANE_TILE;
    List<Region> tiles =
        all.split(Arrays.stream(all.lengths()).map(n -> Math.ceilDiv(n, edge)).toArray());
    int[] margins = new int[all.dimension()];
    Arrays.fill(margins, (int) Math.round(MARGIN * edge));
    LazyImage registered = level.registered(start, Interpolation.CUBIC);
    var correction =
        DisplacementField.zero(overviews.fixed().grid(), AffineTransform.identity(all.dimension()));
    var matched = new AtomicInteger();
    Blocks.forEach(
        tiles.size(),
        FLOATS_PER_VOXEL * tiles.getFirst().grown(margins).voxels() * Float.BYTES,
        workers,
        i -> {
          monitor.progress((double) i / tiles.size(), "refining the deformation");
          Region read = tiles.get(i).grown(margins).intersection(all).orElseThrow();
          Optional<Transform> found =
              level.register(level.pair(overviews, start, registered, read, read, one), one);
          if (found.isPresent()) {
            matched.incrementAndGet();
            store(found.get(), tiles.get(i), correction);
          }
        });
    return new Refined(
        start.after(correction, workers).unfolded(LEAST_JACOBIAN, workers),
        matched.get(),
        tiles.size());
  }

  /** Each voxel of the overview takes its step from the one tile that holds its centre. */
  private void store(Transform found, Region tile, DisplacementField correction) {
    Grid grid = correction.grid();
    Shape shape = grid.shape();
    int n = grid.dimension();
    Region all = level.fixed().grid().region();
    AffineTransform toLevel =
        grid.indexToPhysical().then(level.fixed().grid().indexToPhysical().inverse());
    // Both grids have the image's axes, so each axis is cut on its own.
    IntBinaryOperator cut =
        (axis, index) ->
            index == all.end(axis)
                ? shape.length(axis)
                : index == all.start(axis)
                    ? 0
                    : Math.clamp(
                        (long)
                            Math.ceil(
                                (index - 0.5 - toLevel.offset()[axis])
                                    / toLevel.linear(axis, axis)),
                        0,
                        shape.length(axis));
    IntUnaryOperator from = axis -> cut.applyAsInt(axis, tile.start(axis));
    IntUnaryOperator to = axis -> cut.applyAsInt(axis, tile.end(axis));
    if (IntStream.range(0, n).anyMatch(axis -> from.applyAsInt(axis) >= to.applyAsInt(axis))) {
      return;
    }
    Region own = Region.between(n, from, to);
    Shape part = own.shape();
    for (int voxel = 0; voxel < part.size(); voxel++) {
      int[] index = part.index(voxel);
      Arrays.setAll(index, axis -> index[axis] + own.start(axis));
      double[] at = Arrays.stream(index).asDoubleStream().toArray();
      double[] moved = grid.physicalToIndex().apply(found.apply(grid.indexToPhysical().apply(at)));
      for (int axis = 0; axis < n; axis++) {
        correction.steps(axis)[shape.offset(index)] = (float) (moved[axis] - at[axis]);
      }
    }
  }
}
