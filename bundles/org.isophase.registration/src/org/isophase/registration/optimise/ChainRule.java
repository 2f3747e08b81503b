package org.isophase.registration.optimise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.registration.metric.DenseCost;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.model.Forces;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;
import org.isophase.tensor.Workers;

/**
 * Takes a metric's derivatives by the moving values to the nodes of a field: the chain rule through
 * the moving image's gradient and the field's linear interpolation. The curvature is lumped, each
 * node taking its row's sum, which can only shorten a step.
 */
final class ChainRule {
  /** For each node: three elements of the gradient and six of the curvature. */
  private static final int PARTS = 9;

  /** What a node's only voxel would count against a regulariser. */
  private static final double VOXEL_WEIGHT = 0.47;

  /**
   * In voxels. Large cells of a large level say more than a step needs, so their rows take turns.
   */
  private static final int LARGE_CELL = 16;

  private static final int LARGE_LEVEL = 100_000;

  /** The voxels of a plane that make a task worth handing out. */
  private static final int SLAB = 4096;

  private final int turns;
  private int turn;
  private final Lattice lattice;
  private final float[] fixed;
  private final ScalarImage source;

  /** For each voxel of a row: the node before it, and how far it lies towards the next. */
  private final int[] before;

  private final float[] beyond;

  /** From an index among the nodes to one of the moving image. */
  private final double[][] toSource;

  /** Its transpose, row by row, which takes a gradient the other way. */
  private final float[] toNodes = new float[9];

  ChainRule(Lattice lattice, ImagePair images, AffineTransform fixedToMoving) {
    this.lattice = lattice;
    fixed = images.fixed().values();
    turns = fixed.length > LARGE_LEVEL && lattice.box().size() >= LARGE_CELL ? 2 : 1;
    source = images.moving();
    Grid grid = images.moving().grid();
    int wide = lattice.box().length(0);
    before = new int[lattice.voxels().shape().length(0)];
    beyond = new float[before.length];
    for (int x = 0; x < before.length; x++) {
      before[x] = x / wide;
      beyond[x] = (float) (x % wide) / wide;
    }
    toSource =
        lattice
            .nodes()
            .indexToPhysical()
            .then(fixedToMoving)
            .then(grid.physicalToIndex())
            .withDimension(3)
            .rows();
    for (int i = 0; i < toNodes.length; i++) {
      toNodes[i] = (float) toSource[i % 3][i / 3];
    }
  }

  /** Adds the forces of a cost's last comparison, which was with these moving values. */
  void add(
      DenseCost cost,
      float[] moving,
      DisplacementField field,
      double weight,
      Forces forces,
      Workers workers) {
    Shape nodes = lattice.nodes().shape();
    int rows = Math.max(1, nodes.length(1) - 1);
    int layers = Math.max(1, nodes.length(2) - 1);
    // A mean of more voxels is surer, though by less than if their errors were independent.
    turn++;
    float share = (float) (turns * weight * VOXEL_WEIGHT / Math.sqrt(lattice.box().size()));
    float[][] steps =
        IntStream.range(0, field.dimension()).mapToObj(field::steps).toArray(float[][]::new);
    // A slab is a layer of cells, or some rows of a plane's, and is read in the order of memory.
    int slab = layers > 1 ? rows : Math.ceilDiv(SLAB, lattice.box().size() * nodes.length(0));
    int slabs = Math.ceilDiv(rows * layers, slab);
    // Slabs that share no node run side by side, so every sum keeps its order.
    for (int phase = 0; phase < 2; phase++) {
      int odd = phase;
      workers.forRanges(
          (slabs - odd + 1) / 2,
          4 * slab * lattice.box().size() * nodes.length(0),
          (from, to) -> {
            var band = new Band(cost, moving, steps);
            for (int first = (2 * from + odd) * slab;
                first < (2 * to + odd) * slab;
                first += 2 * slab) {
              for (int i = first; i < Math.min(first + slab, rows * layers); i++) {
                if (band.gather(i % rows, i / rows)) {
                  band.store(i % rows, i / rows, share, forces);
                }
              }
            }
          });
    }
  }

  /** The work on one row of cells, between four rows of nodes. */
  private final class Band {
    private final DenseCost cost;
    private final float[] moving;
    private final float[][] steps;
    private final Shape voxels = lattice.voxels().shape();
    private final Shape nodes = lattice.nodes().shape();
    private final int count = nodes.length(0);
    private final float[] first = new float[voxels.length(0)];
    private final float[] second = new float[first.length];

    /** For each of the four rows, where its nodes lie in the moving image. */
    private final float[][] corners = new float[nodes.length(2) > 1 ? 4 : 2][3 * count];

    private final float[] weights = new float[corners.length];
    private final int[] chosen = new int[first.length];
    private final CentralSlopes slopes = new CentralSlopes(source);

    private final float[] places = new float[3 * count];
    private final float[] line = new float[PARTS * count];
    private final float[][] sums = new float[corners.length][PARTS * count];

    Band(DenseCost cost, float[] moving, float[][] steps) {
      this.cost = cost;
      this.moving = moving;
      this.steps = steps;
    }

    /** Returns whether any voxel had a say. */
    boolean gather(int row, int layer) {
      int high = lattice.box().length(1);
      int deep = lattice.box().length(2);
      boolean begun = false;
      for (int z = layer * deep; z < Math.min(voxels.length(2), (layer + 1) * deep); z++) {
        for (int y = row * high; y < Math.min(voxels.length(1), (row + 1) * high); y++) {
          int index = z * voxels.length(1) + y;
          int many = (y + z + turn) % turns == 0 ? choose(index * first.length) : 0;
          if (many == 0) {
            continue;
          }
          for (int corner = 0; !begun && corner < corners.length; corner++) {
            locate(row + corner % 2, layer + corner / 2, corners[corner]);
          }
          float down = (float) y / high - row;
          float front = (float) z / deep - layer;
          for (int corner = 0; corner < corners.length; corner++) {
            weights[corner] = (corner % 2 > 0 ? down : 1 - down) * (corner > 1 ? front : 1 - front);
            addTo(places, Math.min(corner, 1), weights[corner], corners[corner]);
          }
          Arrays.fill(line, 0);
          cost.differentiate(moving, index, first, second);
          for (int i = 0; i < many; i++) {
            spread(chosen[i]);
          }
          for (int corner = 0; corner < corners.length; corner++) {
            addTo(sums[corner], begun ? 1 : 0, weights[corner], line);
          }
          begun = true;
        }
      }
      return begun;
    }

    /** Lists the voxels of a row that have a say. A blank, as around a stripped brain, has none. */
    private int choose(int offset) {
      int many = 0;
      for (int x = 0; x < second.length; x++) {
        float value = moving[offset + x];
        if (value != 0 && !Float.isNaN(fixed[offset + x] + value)) {
          chosen[many++] = x;
        }
      }
      return many;
    }

    private void locate(int y, int z, float[] indices) {
      for (int x = 0, node = (z * nodes.length(1) + y) * count; x < count; x++, node++) {
        double a = x + steps[0][node];
        double b = y + steps[1][node];
        double c = steps.length > 2 ? z + steps[2][node] : 0;
        for (int axis = 0; axis < 3; axis++) {
          double[] m = toSource[axis];
          indices[3 * x + axis] = (float) (m[0] * a + m[1] * b + m[2] * c + m[3]);
        }
      }
    }

    /** Shares a voxel of the row between the two nodes beside it. */
    private void spread(int x) {
      float t = beyond[x];
      int p = 3 * before[x];
      slopes.read(
          Trilinear.mix(places[p], places[p + 3], t),
          Trilinear.mix(places[p + 1], places[p + 4], t),
          Trilinear.mix(places[p + 2], places[p + 5], t));
      float[] m = toNodes;
      float gx = m[0] * slopes.x + m[1] * slopes.y + m[2] * slopes.z;
      float gy = m[3] * slopes.x + m[4] * slopes.y + m[5] * slopes.z;
      float gz = m[6] * slopes.x + m[7] * slopes.y + m[8] * slopes.z;
      if (!Float.isNaN(gx + gy + gz)) {
        float[] out = line;
        int o = PARTS * before[x];
        float d = first[x];
        float w = second[x];
        split(out, o, t, d * gx);
        split(out, o + 1, t, d * gy);
        split(out, o + 2, t, d * gz);
        split(out, o + 3, t, w * gx * gx);
        split(out, o + 4, t, w * gy * gy);
        split(out, o + 5, t, w * gz * gz);
        split(out, o + 6, t, w * gx * gy);
        split(out, o + 7, t, w * gx * gz);
        split(out, o + 8, t, w * gy * gz);
      }
    }

    /** Adds the sums to the forces. */
    void store(int row, int layer, float share, Forces forces) {
      for (int corner = 0; corner < corners.length; corner++) {
        int node = ((layer + corner / 2) * nodes.length(1) + row + corner % 2) * count;
        for (int part = 0; part < PARTS; part++) {
          float[] to = part < 3 ? forces.gradient()[part] : forces.curvature()[part - 3];
          addPart(sums[corner], part, share, to, node);
        }
      }
    }
  }

  private static void addPart(float[] parts, int part, float factor, float[] sums, int from) {
    for (int i = part, to = from; i < parts.length; i += PARTS, to++) {
      sums[to] += factor * parts[i];
    }
  }

  private static void split(float[] line, int at, float toNext, float value) {
    float next = toNext * value;
    line[at] += value - next;
    line[at + PARTS] += next;
  }

  private static void addTo(float[] sums, float kept, float factor, float[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = kept * sums[i] + factor * values[i];
    }
  }
}
