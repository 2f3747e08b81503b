package org.isophase.registration.prepare;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;

/**
 * Lucas and Kanade's alignment in its inverse compositional form, for {@linkplain BandPass bands}
 * of pictures of one contrast. The fixed band's gradients are taken once, so each step only reads
 * the moving one. The same sums tell what shift each block of the picture would like. Immutable.
 */
public final class LucasKanade {
  private static final int MOST_SAMPLES = 20_000;
  private static final int MOST_STEPS = 12;

  /** The fit ends at a step of so many pixels. */
  private static final double SETTLED = 0.01;

  /** So many pixels at the border are left out, since a band's filter bends them. */
  private static final int RIM = 8;

  /** The blocks along each axis. */
  private static final int ACROSS = 4;

  private final Grid grid;
  private final boolean turns;
  private final int rim;
  private final double[] centre;

  /** For each block and sample in it: the index, the value and the gradient in space. */
  private final List<float[]> blocks = new ArrayList<>();

  /** A fitted pose, and how the blocks match under it. */
  public record Fit(AffineTransform fixedToMoving, double correlation, List<Block> blocks) {}

  /**
   * One block's match.
   *
   * @param shift the length of the block's own next step, in pixels
   * @param energy the sum of squares of the fixed band's samples that overlap
   */
  public record Block(double correlation, double shift, double energy) {}

  /**
   * Samples the fixed band.
   *
   * @param turns whether the pose is rigid, and not only a shift
   */
  public LucasKanade(ScalarImage fixed, boolean turns) {
    grid = fixed.grid();
    this.turns = turns;
    centre = grid.centre();
    int width = grid.shape().length(0);
    int height = grid.shape().length(1);
    rim = Math.clamp(Math.min(width, height) / 12, 1, RIM);
    int stride = (int) Math.ceil(Math.sqrt((double) width * height / MOST_SAMPLES));
    float[] a = fixed.values();
    double[] m = grid.physicalToIndex().linear();
    for (int block = 0; block < ACROSS * ACROSS; block++) {
      int left = rim + block % ACROSS * (width - 2 * rim) / ACROSS;
      int right = rim + (block % ACROSS + 1) * (width - 2 * rim) / ACROSS;
      int top = rim + block / ACROSS * (height - 2 * rim) / ACROSS;
      int bottom = rim + (block / ACROSS + 1) * (height - 2 * rim) / ACROSS;
      FloatBuffer samples = FloatBuffer.allocate(5 * (right - left) * (bottom - top));
      for (int y = top; y < bottom; y += stride) {
        for (int x = left; x < right; x += stride) {
          int i = x + y * width;
          float across = (a[i + 1] - a[i - 1]) / 2;
          float down = (a[i + width] - a[i - width]) / 2;
          if (Float.isFinite(a[i] + across + down)) {
            samples.put(x).put(y).put(a[i]);
            samples.put((float) (across * m[0] + down * m[2]));
            samples.put((float) (across * m[1] + down * m[3]));
          }
        }
      }
      blocks.add(Arrays.copyOf(samples.array(), samples.position()));
    }
  }

  /** The nearest pose to a start, which must be right to within the band's detail. */
  public Fit fit(ScalarImage moving, AffineTransform start) {
    AffineTransform pose = start;
    double radius = Vectors.distance(centre, grid.corners().getFirst());
    double reach = radius / grid.meanSpacing() / 4;
    for (int step = 1; ; step++) {
      AffineTransform map = grid.indexToPhysical().then(pose).then(moving.grid().physicalToIndex());
      List<Sums> parts = blocks.stream().map(block -> sums(block, map, moving)).toList();
      Sums whole = parts.stream().reduce(Sums::plus).orElseThrow();
      double[] change = whole.step(turns);
      double length =
          (Math.hypot(change[0], change[1]) + Math.abs(change[2]) * radius) / grid.meanSpacing();
      if (length < reach) {
        double[] back = {centre[0] - change[0], centre[1] - change[1]};
        pose = Rotations.of(-change[2]).taking(centre, back).then(pose);
      }
      if (step == MOST_STEPS || !(length > SETTLED && length < reach)) {
        return new Fit(pose, whole.correlation(), parts.stream().map(this::block).toList());
      }
    }
  }

  private Block block(Sums sums) {
    return new Block(
        sums.correlation(), Vectors.length(sums.step(false)) / grid.meanSpacing(), sums.squares[0]);
  }

  /**
   * Sums over samples, with a and b the bands and J the fixed one's slopes by the shifts and the
   * turn.
   *
   * @param squares of aa, ab and bb
   * @param normal of J Jᵀ
   */
  private record Sums(double[] squares, double[] normal, double[] withFixed, double[] withMoving) {
    Sums plus(Sums other) {
      return new Sums(
          Vectors.plus(squares, other.squares),
          Vectors.plus(normal, other.normal),
          Vectors.plus(withFixed, other.withFixed),
          Vectors.plus(withMoving, other.withMoving));
    }

    double correlation() {
      return squares[1] / Math.sqrt(squares[0] * squares[2] + Double.MIN_NORMAL);
    }

    /** The Gauss-Newton step at the gain that fits; NaN where the bands do not match. */
    double[] step(boolean turns) {
      double[] force = Vectors.minus(Vectors.times(withMoving, squares[0] / squares[1]), withFixed);
      double[] h = normal;
      double ridge = 1e-4 * (h[0] + h[4]);
      double[] matrix =
          turns
              ? new double[] {h[0] + ridge, h[1], h[2], h[1], h[4] + ridge, h[5], h[2], h[5], h[8]}
              : new double[] {h[0] + ridge, h[1], 0, h[1], h[4] + ridge, 0, 0, 0, 1};
      force[2] = turns ? force[2] : 0;
      return Vectors.times(Vectors.solve(matrix, force), squares[1] > 0 ? 1 : Double.NaN);
    }
  }

  private Sums sums(float[] samples, AffineTransform map, ScalarImage moving) {
    float[] values = moving.values();
    int width = moving.grid().shape().length(0);
    int height = moving.grid().shape().length(1);
    double[] m = map.linear();
    double[] t = map.offset();
    double[] p = grid.indexToPhysical().linear();
    double[] o = Vectors.minus(grid.indexToPhysical().offset(), centre);
    double[] squares = new double[3];
    double[] normal = new double[9];
    double[] withFixed = new double[3];
    double[] withMoving = new double[3];
    for (int k = 0; k < samples.length; k += 5) {
      double x = m[0] * samples[k] + m[1] * samples[k + 1] + t[0];
      double y = m[2] * samples[k] + m[3] * samples[k + 1] + t[1];
      if (!(x >= rim && y >= rim && x < width - 1 - rim && y < height - 1 - rim)) {
        continue;
      }
      int i = (int) x + (int) y * width;
      double u = x - (int) x;
      double upper = values[i] + u * (values[i + 1] - values[i]);
      double lower = values[i + width] + u * (values[i + width + 1] - values[i + width]);
      double b = upper + (y - (int) y) * (lower - upper);
      if (Double.isNaN(b)) {
        continue;
      }
      double a = samples[k + 2];
      double across = samples[k + 3];
      double down = samples[k + 4];
      squares[0] += a * a;
      squares[1] += a * b;
      squares[2] += b * b;
      normal[0] += across * across;
      normal[1] += across * down;
      normal[4] += down * down;
      withFixed[0] += across * a;
      withFixed[1] += down * a;
      withMoving[0] += across * b;
      withMoving[1] += down * b;
      if (turns) {
        double round =
            down * (p[0] * samples[k] + p[1] * samples[k + 1] + o[0])
                - across * (p[2] * samples[k] + p[3] * samples[k + 1] + o[1]);
        normal[2] += across * round;
        normal[5] += down * round;
        normal[8] += round * round;
        withFixed[2] += round * a;
        withMoving[2] += round * b;
      }
    }
    return new Sums(squares, normal, withFixed, withMoving);
  }
}
