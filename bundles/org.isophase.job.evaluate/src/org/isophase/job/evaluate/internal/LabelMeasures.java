package org.isophase.job.evaluate.internal;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelCodes;
import org.isophase.engine.LabelOverlap;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Jacobian;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * What is measured of one label. What does not apply is NaN.
 *
 * @param diceBefore where the headers place the two maps
 * @param volume in the fixed map
 * @param mappedVolume of that region in the moving space: the sum of its Jacobian determinants
 * @param movingVolume of the label in the moving map itself
 */
record LabelMeasures(
    BigInteger label,
    double dice,
    double diceBefore,
    SurfaceDistances surface,
    double volume,
    double mappedVolume,
    double movingVolume) {
  /** The labels of two maps. */
  static List<LabelMeasures> of(LabelOverlap overlap, Transform fixedToMoving, Workers workers) {
    int count = overlap.codes().size();
    LabelOverlap before = overlap.under(AffineTransform.identity(2), workers);
    List<SurfaceDistances> surfaces =
        SurfaceDistances.of(overlap.fixed(), overlap.registered(), count, workers);
    double[] volumes = volumes(overlap.fixed(), count, AffineTransform.identity(2), workers);
    double[] mapped = volumes(overlap.fixed(), count, fixedToMoving, workers);
    double[] moving = volumes(overlap.moving(), count, AffineTransform.identity(2), workers);
    return IntStream.range(1, count)
        .mapToObj(
            code ->
                new LabelMeasures(
                    overlap.codes().value(code),
                    overlap.dice(code),
                    before.dice(code),
                    surfaces.get(code),
                    volumes[code],
                    mapped[code],
                    moving[code]))
        .toList();
  }

  /** The regions of one map of the fixed space, which have only their volumes. */
  static List<LabelMeasures> of(ImageFile regions, Transform fixedToMoving, Workers workers)
      throws InputException {
    Set<BigInteger> used = new HashSet<>();
    LabelCodes.collect(regions, used, LabelCodes.REMEDY);
    var codes = new LabelCodes(used);
    ScalarImage map = codes.image(regions);
    double[] volumes = volumes(map, codes.size(), AffineTransform.identity(2), workers);
    double[] mapped = volumes(map, codes.size(), fixedToMoving, workers);
    double none = Double.NaN;
    return IntStream.range(1, codes.size())
        .mapToObj(
            code ->
                new LabelMeasures(
                    codes.value(code),
                    none,
                    none,
                    SurfaceDistances.NONE,
                    volumes[code],
                    mapped[code],
                    none))
        .toList();
  }

  /** The growth from the fixed to the moving space in per cent; atrophy is negative. */
  double volumeChange() {
    return 100 * (mappedVolume / volume - 1);
  }

  private static double[] volumes(ScalarImage map, int count, Transform mapping, Workers workers) {
    Grid grid = map.grid();
    int n = Math.max(grid.dimension(), mapping.dimension());
    Transform wide = mapping.withDimension(n);
    float[] codes = map.values();
    double[] volumes = new double[count];
    if (wide instanceof AffineTransform affine) {
      // Counting runs spares the wait for each sum of the background.
      for (int from = 0, to = 0; from < codes.length; from = to) {
        while (to < codes.length && codes[to] == codes[from]) {
          to++;
        }
        volumes[(int) codes[from]] += to - from;
      }
      return Vectors.times(volumes, Math.abs(affine.determinant()) * grid.volume() / codes.length);
    }
    float[] factors = Jacobian.determinants(wide, grid.withDimension(n), workers).values();
    for (int i = 0; i < factors.length; i++) {
      volumes[(int) codes[i]] += factors[i];
    }
    return Vectors.times(volumes, grid.volume() / codes.length);
  }
}
