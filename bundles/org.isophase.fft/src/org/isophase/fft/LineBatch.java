package org.isophase.fft;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.isophase.tensor.RowTransposer;
import org.isophase.tensor.Workers;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * Complex lines of one length that are transformed side by side. Each position has an array with a
 * lane for each line, so a butterfly is one plain loop over the lanes, of which the compiler makes
 * vector code. A line's result does not depend on its lane or its neighbours. It serves one thread.
 */
final class LineBatch {
  /** The lanes of {@link #forEach} are a multiple of this. */
  static final int GROUP = RowTransposer.GROUP;

  private static final int LEAST_LANES = 16;

  /** More lanes would leave the cache, and fewer would not repay the start of a vector loop. */
  private static final int MOST_LANES = 512;

  private static final int MOST_VALUES = 66_000;

  /** Beyond these, the defining sum of a pass would cost more than a line's own transform. */
  private static final int[] RADICES = {4, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31};

  private static final int MAX_PLANS = 1024;
  private static final Map<Integer, Plan> PLANS = new ConcurrentHashMap<>();

  /** A thread keeps so many batches: making one costs as much as using it. */
  private static final int RECYCLED = 6;

  private static final ThreadLocal<Deque<LineBatch>> RECENT =
      ThreadLocal.withInitial(ArrayDeque::new);

  /** By position and lane. {@link #forward} puts other arrays in their places. */
  final float[][] real;

  final float[][] imaginary;

  private final Plan plan;
  private float[][] spare = {};

  /** Takes {@code count} lines from {@code first} on through a batch. */
  interface Task {
    void run(LineBatch batch, int first, int count);
  }

  /**
   * What all transforms of a length share.
   *
   * @param radices of the passes
   * @param places where the passes leave each frequency
   * @param roots the cosine and sine of −2πk/n for each k
   * @param general for a length with a larger prime factor than the radices
   */
  private record Plan(int[] radices, int[] places, float[] roots, Optional<FloatFFT_1D> general) {
    static Plan of(int n) {
      IntStream.Builder factors = IntStream.builder();
      int rest = n;
      for (int radix : RADICES) {
        for (; rest % radix == 0; rest /= radix) {
          factors.add(radix);
        }
      }
      if (rest > 1) {
        return new Plan(new int[0], new int[0], new float[0], Optional.of(new FloatFFT_1D(n)));
      }
      int[] radices = factors.build().toArray();
      int[] places = new int[n];
      float[] roots = new float[2 * n];
      for (int k = 0; k < n; k++) {
        for (int pass = 0, digits = k, span = n; pass < radices.length; digits /= radices[pass++]) {
          span /= radices[pass];
          places[k] += digits % radices[pass] * span;
        }
        roots[2 * k] = (float) StrictMath.cos(2 * Math.PI * k / n);
        roots[2 * k + 1] = (float) -StrictMath.sin(2 * Math.PI * k / n);
      }
      return new Plan(radices, places, roots, Optional.empty());
    }
  }

  LineBatch(int length, int lanes) {
    if (PLANS.size() > MAX_PLANS) {
      PLANS.clear();
    }
    plan = PLANS.computeIfAbsent(length, Plan::of);
    real = new float[length][];
    imaginary = new float[length][];
    for (int k = 0; k < length; k++) {
      real[k] = new float[lanes];
      imaginary[k] = new float[lanes];
    }
  }

  /** Shares lines of one length evenly among batches, which hold what their last task left. */
  static void forEach(int length, int lines, Workers workers, Task task) {
    int most = Math.clamp(MOST_VALUES / length, LEAST_LANES, MOST_LANES);
    int batches = Math.max(1, Math.ceilDiv(lines, most));
    int lanes = GROUP * Math.max(1, Math.ceilDiv(lines, GROUP * batches));
    workers.forRanges(
        Math.ceilDiv(lines, lanes),
        2 * length * lanes,
        (from, to) -> {
          LineBatch batch = recycled(length, lanes);
          for (int i = from; i < to; i++) {
            task.run(batch, i * lanes, Math.min(lanes, lines - i * lanes));
          }
        });
  }

  private static LineBatch recycled(int length, int lanes) {
    Deque<LineBatch> recent = RECENT.get();
    for (LineBatch batch : recent) {
      if (batch.real.length == length && batch.real[0].length == lanes) {
        return batch;
      }
    }
    var batch = new LineBatch(length, lanes);
    if (length * LEAST_LANES <= MOST_VALUES) {
      recent.addFirst(batch);
      if (recent.size() > RECYCLED) {
        recent.removeLast();
      }
    }
    return batch;
  }

  /** Replaces each line by its spectrum: Cooley and Tukey's, by decimation in frequency. */
  void forward() {
    int n = real.length;
    if (plan.general.isPresent()) {
      oneByOne(plan.general.get());
      return;
    }
    int span = n;
    for (int radix : plan.radices) {
      int step = span / radix;
      for (int start = 0; start < n; start += span) {
        for (int j = 0; j < step; j++) {
          if (radix <= 5) {
            Butterflies.apply(radix, real, imaginary, start + j, step);
          } else {
            byDefinition(radix, start + j, step);
          }
          for (int q = 1; q < radix && j > 0; q++) {
            int root = 2 * q * j * (n / span);
            int at = start + j + q * step;
            Butterflies.turn(real[at], imaginary[at], plan.roots[root], plan.roots[root + 1]);
          }
        }
      }
      span = step;
    }
    for (float[][] part : List.of(real, imaginary)) {
      float[][] shuffled = part.clone();
      for (int k = 0; k < n; k++) {
        part[k] = shuffled[plan.places[k]];
      }
    }
  }

  /** Transforms the points at {@code at}, {@code at + step} and so on, by the defining sum. */
  private void byDefinition(int radix, int at, int step) {
    if (spare.length < 2 * radix) {
      spare = new float[2 * radix][real[0].length];
    }
    for (int k = 0; k < radix; k++) {
      float[] re = spare[2 * k];
      float[] im = spare[2 * k + 1];
      System.arraycopy(real[at], 0, re, 0, re.length);
      System.arraycopy(imaginary[at], 0, im, 0, im.length);
      for (int j = 1; j < radix; j++) {
        int root = 2 * (j * k % radix) * (real.length / radix);
        int from = at + j * step;
        Butterflies.addTurned(
            real[from], imaginary[from], plan.roots[root], plan.roots[root + 1], re, im);
      }
    }
    for (int k = 0; k < radix; k++) {
      exchange(real, at + k * step, 2 * k);
      exchange(imaginary, at + k * step, 2 * k + 1);
    }
  }

  private void exchange(float[][] part, int position, int index) {
    float[] used = part[position];
    part[position] = spare[index];
    spare[index] = used;
  }

  private void oneByOne(FloatFFT_1D transform) {
    float[] line = new float[2 * real.length];
    for (int lane = 0; lane < real[0].length; lane++) {
      for (int k = 0; k < real.length; k++) {
        line[2 * k] = real[k][lane];
        line[2 * k + 1] = imaginary[k][lane];
      }
      transform.complexForward(line, 0);
      for (int k = 0; k < real.length; k++) {
        real[k][lane] = line[2 * k];
        imaginary[k][lane] = line[2 * k + 1];
      }
    }
  }
}
