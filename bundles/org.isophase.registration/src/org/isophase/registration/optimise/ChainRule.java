package org.isophase.registration.optimise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.registration.metric.DenseCost;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.model.Forces;
import org.isophase.tensor.Shape;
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

  /** An axis whose voxels are this many times as long as the shortest runs across thick slices. */
  private static final double THICK = 1.9;

  private final Lattice lattice;
  private final float[] fixed;
  private final float[] source;
  private final int[] lengths = new int[3];
  private final boolean[] thick = new boolean[3];

  /** From an index among the nodes to one of the moving image. */
  private final double[][] toSource;

  ChainRule(Lattice lattice, ImagePair images, AffineTransform fixedToMoving) {
    this.lattice = lattice;
    fixed = images.fixed().values();
    source = images.moving().values();
    Grid grid = images.moving().grid();
    double least = Arrays.stream(grid.spacings()).min().orElseThrow();
    for (int axis = 0; axis < 3; axis++) {
      lengths[axis] = grid.shape().length(axis);
      thick[axis] = axis < grid.dimension() && grid.spacing(axis) > THICK * least;
    }
    toSource =
        lattice
            .nodes()
            .indexToPhysical()
            .then(fixedToMoving)
            .then(grid.physicalToIndex())
            .withDimension(3)
            .rows();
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
    float share = (float) (weight * VOXEL_WEIGHT / Math.sqrt(lattice.box().size()));
    float[][] steps =
        IntStream.range(0, field.dimension()).mapToObj(field::steps).toArray(float[][]::new);
    // Rows of cells that share no node run side by side, so every sum keeps its order.
    for (int phase = 0; phase < 4; phase++) {
      int y = phase % 2;
      int z = phase / 2;
      int across = (rows - y + 1) / 2;
      workers.forRanges(
          across * ((layers - z + 1) / 2),
          8 * lattice.box().size() * nodes.length(0),
          (from, to) -> {
            var band = new Band(cost, moving, steps);
            for (int i = from; i < to; i++) {
              band.gather(y + 2 * (i % across), z + 2 * (i / across));
              band.store(y + 2 * (i % across), z + 2 * (i / across), share, forces);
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
    private final float[][] corners = new float[4][3 * count];

    private final float[] places = new float[3 * count];
    private final float[] line = new float[PARTS * count];
    private final float[][] sums = new float[4][PARTS * count];

    Band(DenseCost cost, float[] moving, float[][] steps) {
      this.cost = cost;
      this.moving = moving;
      this.steps = steps;
    }

    void gather(int row, int layer) {
      int used = nodes.length(2) > 1 ? 4 : 2;
      for (int corner = 0; corner < used; corner++) {
        locate(row + corner % 2, layer + corner / 2, corners[corner]);
        Arrays.fill(sums[corner], 0);
      }
      int high = lattice.box().length(1);
      int deep = lattice.box().length(2);
      float[] weights = new float[4];
      for (int z = layer * deep; z < Math.min(voxels.length(2), (layer + 1) * deep); z++) {
        for (int y = row * high; y < Math.min(voxels.length(1), (row + 1) * high); y++) {
          float down = (float) y / high - row;
          float front = (float) z / deep - layer;
          Arrays.fill(places, 0);
          for (int corner = 0; corner < used; corner++) {
            weights[corner] = (corner % 2 > 0 ? down : 1 - down) * (corner > 1 ? front : 1 - front);
            addTo(places, weights[corner], corners[corner]);
          }
          cost.differentiate(moving, z * voxels.length(1) + y, first, second);
          Arrays.fill(line, 0);
          spread((z * voxels.length(1) + y) * first.length);
          for (int corner = 0; corner < used; corner++) {
            addTo(sums[corner], weights[corner], line);
          }
        }
      }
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

    /** Shares each voxel of a row between the two nodes beside it, in the moving image's axes. */
    private void spread(int offset) {
      int wide = lattice.box().length(0);
      float part = 1f / wide;
      int nx = lengths[0];
      int ny = lengths[1];
      int nz = lengths[2];
      int slice = nz > 1 ? nx * ny : 0;
      float[] in = source;
      float[] out = line;
      for (int x = 0, node = 0, inCell = 0; x < first.length; x++, inCell++) {
        if (inCell == wide) {
          inCell = 0;
          node++;
        }
        // A blank, as around a stripped brain, has no gradient.
        if (moving[offset + x] == 0 || Float.isNaN(fixed[offset + x] + moving[offset + x])) {
          continue;
        }
        float t = inCell * part;
        int p = 3 * node;
        float a = within(places[p] + t * (places[p + 3] - places[p]), nx);
        float b = within(places[p + 1] + t * (places[p + 4] - places[p + 1]), ny);
        float c = within(places[p + 2] + t * (places[p + 5] - places[p + 2]), nz);
        int i = (int) a;
        int j = (int) b;
        int k = (int) c;
        int at = (k * ny + j) * nx + i;
        a -= i;
        b -= j;
        c -= k;
        float gx = slope(in, at, 1, !thick[0] && i > 0 && i < nx - 2, a, nx, b, slice, c);
        float gy = slope(in, at, nx, !thick[1] && j > 0 && j < ny - 2, b, 1, a, slice, c);
        float gz =
            nz > 1 ? slope(in, at, slice, !thick[2] && k > 0 && k < nz - 2, c, 1, a, nx, b) : 0;
        if (!Float.isNaN(gx + gy + gz)) {
          int o = PARTS * node;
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
    }

    /** Turns the sums to the nodes' axes, and adds them to the forces. */
    void store(int row, int layer, float share, Forces forces) {
      for (int corner = 0; corner < (nodes.length(2) > 1 ? 4 : 2); corner++) {
        float[] own = sums[corner];
        int node = ((layer + corner / 2) * nodes.length(1) + row + corner % 2) * count;
        for (int a = 0; a < 3; a++) {
          double x = toSource[0][a];
          double y = toSource[1][a];
          double z = toSource[2][a];
          combine(own, 0, share * x, share * y, share * z, forces.gradient()[a], node);
          for (int b = a; b < 3; b++) {
            double u = share * toSource[0][b];
            double v = share * toSource[1][b];
            double w = share * toSource[2][b];
            combine(own, 3, x * u, y * v, z * w, forces.curvature(a, b), node);
            combine(
                own, 6, x * v + y * u, x * w + z * u, y * w + z * v, forces.curvature(a, b), node);
          }
        }
      }
    }
  }

  private static void combine(
      float[] parts, int part, double a, double b, double c, float[] sums, int from) {
    for (int i = part, to = from; i < parts.length; i += PARTS, to++) {
      sums[to] += (float) a * parts[i] + (float) b * parts[i + 1] + (float) c * parts[i + 2];
    }
  }

  private static void split(float[] line, int at, float toNext, float value) {
    float next = toNext * value;
    line[at] += value - next;
    line[at + PARTS] += next;
  }

  /**
   * The slope along one stride, between voxels. Central differences do not correlate with the noise
   * of the value, as the interpolant's own slope does. But thick slices lie too far apart for them.
   */
  private static float slope(
      float[] in,
      int at,
      int stride,
      boolean central,
      float along,
      int across,
      float t,
      int other,
      float s) {
    float here = plane(in, at, across, t, other, s);
    float next = plane(in, at + stride, across, t, other, s);
    if (!central) {
      return next - here;
    }
    float before = next - plane(in, at - stride, across, t, other, s);
    float after = plane(in, at + 2 * stride, across, t, other, s) - here;
    return 0.5f * (before + along * (after - before));
  }

  private static float plane(float[] in, int at, int across, float t, int other, float s) {
    float near = in[at] + t * (in[at + across] - in[at]);
    return near + s * (in[at + other] + t * (in[at + other + across] - in[at + other]) - near);
  }

  /** An index from which the next voxel can be read too. */
  private static float within(float index, int length) {
    float last = (length - 1) * 0.99999f;
    return index > 0 ? index < last ? index : last : 0;
  }

  private static void addTo(float[] sums, float factor, float[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }
}
