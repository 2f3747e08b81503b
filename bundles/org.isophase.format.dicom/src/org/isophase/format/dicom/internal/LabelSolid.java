package org.isophase.format.dicom.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.Damage;

/**
 * The voxels of one label, whose surface runs halfway between them and their neighbours.
 *
 * @param box the voxels among which it lies
 */
record LabelSolid(Grid grid, Samples labels, double stored, Region box) implements Solid {
  /** One for each label but 0, by its value. */
  static SortedMap<Integer, Solid> all(Image image, int most) {
    Grid grid = image.grid().withDimension(3);
    Samples plane = image.plane(0, 0);
    int width = grid.shape().length(0);
    int height = grid.shape().length(1);
    Map<Double, int[]> bounds = new HashMap<>();
    for (int i = 0; i < plane.count(); i++) {
      if (Math.abs(image.slope() * plane.get(i) + image.intercept()) >= 0.5) {
        int[] index = {i % width, i / width % height, i / width / height};
        int[] box =
            bounds.computeIfAbsent(
                plane.get(i), _ -> new int[] {index[0], index[1], index[2], 0, 0, 0});
        for (int axis = 0; axis < 3; axis++) {
          box[axis] = Math.min(box[axis], index[axis]);
          box[axis + 3] = Math.max(box[axis + 3], index[axis] + 1);
        }
        if (bounds.size() > most) {
          throw new Damage(
              "there are more than the limit of " + most + " labels for a structure set",
              "write a .nii.gz file");
        }
      }
    }
    if (bounds.isEmpty()) {
      throw new Damage(
          "there is no label to outline", "check that the labels lie within the fixed series");
    }
    SortedMap<Integer, Solid> solids = new TreeMap<>();
    bounds.forEach(
        (stored, box) ->
            solids.put(
                (int) Math.round(image.slope() * stored + image.intercept()),
                new LabelSolid(
                    grid,
                    plane,
                    stored,
                    Region.between(3, axis -> box[axis], axis -> box[axis + 3]))));
    return solids;
  }

  @Override
  public double at(double[] point) {
    double[] index = grid.physicalToIndex().apply(point);
    double share = 0;
    for (int corner = 0; corner < 8; corner++) {
      double weight = 1;
      int voxel = 0;
      for (int axis = 0; axis < 3; axis++) {
        int near = (int) Math.floor(index[axis]) + (corner >> axis & 1);
        weight *=
            near < box.start(axis) || near >= box.end(axis) ? 0 : 1 - Math.abs(index[axis] - near);
        voxel += near * grid.shape().stride(axis);
      }
      share += weight > 0 && labels.get(voxel) == stored ? weight : 0;
    }
    return share - 0.5;
  }

  @Override
  public List<double[]> hull() {
    return IntStream.range(0, 8)
        .mapToObj(
            corner ->
                grid.indexToPhysical()
                    .apply(
                        IntStream.range(0, 3)
                            .mapToDouble(
                                axis ->
                                    (corner >> axis & 1) == 0 ? box.start(axis) - 1 : box.end(axis))
                            .toArray()))
        .toList();
  }
}
