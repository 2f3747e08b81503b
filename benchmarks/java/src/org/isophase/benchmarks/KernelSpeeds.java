package org.isophase.benchmarks;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.FloatVector;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.fft.Fft;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.method.intensity.internal.IntensityMethod;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Workers;
import org.isophase.wavelet.DualTree;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The kernels and the intensity method on a volume of 128³ voxels, and the two limits of the
 * machine.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseSerialGC", "-Xmn200m", "-XX:+UseTransparentHugePages"})
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 6, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class KernelSpeeds {
  /** Noise, and the threads that work on it. */
  @State(Scope.Benchmark)
  public static class Volume {
    @Param({"1", "2"})
    public int threads;

    private final ScalarImage image = new ScalarImage(Grid.of(128, 128, 128), new float[1 << 21]);
    private ScalarImage smooth;
    private ScalarImage turned;
    private Workers workers;

    /** Called by JMH. */
    @Setup
    public void fill() {
      var random = new SplittableRandom(1);
      for (int i = 0; i < image.values().length; i++) {
        image.values()[i] = random.nextFloat();
      }
      workers = Workers.of(threads);
      smooth = Filters.gaussian(image, 2, workers);
      turned = turn(smooth, 0.03, workers);
    }
  }

  /** Two arrays that no cache holds. */
  @State(Scope.Benchmark)
  public static class Memory {
    private final byte[] from = new byte[1 << 28];
    private final byte[] to = new byte[1 << 28];
  }

  /** The half spectrum. */
  @Benchmark
  public ComplexTensor fft(Volume volume) {
    return Fft.forwardReal(volume.image.tensor(), volume.workers);
  }

  /** Linear, under a slight turn. */
  @Benchmark
  public ScalarImage resampling(Volume volume) {
    return turn(volume.image, 0.1, volume.workers);
  }

  /** Correlation and mutual information. */
  @Benchmark
  public Similarity similarity(Volume volume) {
    return Similarity.of(volume.image.values(), volume.image.values(), volume.workers);
  }

  /** A Gaussian of two voxels. */
  @Benchmark
  public ScalarImage smoothing(Volume volume) {
    return Filters.gaussian(volume.image, 2, volume.workers);
  }

  /** Levels 2 to 4, as registration takes them. */
  @Benchmark
  public DualTree wavelet(Volume volume) {
    return DualTree.from(2, volume.image.tensor(), 4, volume.workers);
  }

  /** The whole method, with its pyramids. */
  @Benchmark
  public RegistrationResult rigid(Volume volume) {
    return register(volume, Model.RIGID);
  }

  /** The whole method, with its pyramids. */
  @Benchmark
  public RegistrationResult deformable(Volume volume) {
    return register(volume, Model.DEFORMABLE);
  }

  /** Reads and writes 2²⁹ bytes in all. */
  @Benchmark
  public byte[] copy(Memory memory) {
    System.arraycopy(memory.from, 0, memory.to, 0, memory.to.length);
    return memory.to;
  }

  /** Does 10⁹ operations, as eight independent chains of fused multiply-adds. */
  @Benchmark
  public float arithmetic() {
    FloatVector half = FloatVector.broadcast(FloatVector.SPECIES_PREFERRED, 0.5f);
    FloatVector a = half.add(1);
    FloatVector b = half.add(2);
    FloatVector c = half.add(3);
    FloatVector d = half.add(4);
    FloatVector e = half.add(5);
    FloatVector f = half.add(6);
    FloatVector g = half.add(7);
    FloatVector h = half.add(8);
    for (int left = 1_000_000_000 / 16 / half.length(); left > 0; left--) {
      a = half.fma(half, a);
      b = half.fma(half, b);
      c = half.fma(half, c);
      d = half.fma(half, d);
      e = half.fma(half, e);
      f = half.fma(half, f);
      g = half.fma(half, g);
      h = half.fma(half, h);
    }
    return a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).lane(0);
  }

  private static ScalarImage turn(ScalarImage image, double angle, Workers workers) {
    Grid grid = image.grid();
    return new Resampler(
            grid,
            Rotations.of(angle / 2, angle, angle / 2).taking(grid.centre(), grid.centre()),
            Interpolation.LINEAR)
        .resample(image, 0, workers);
  }

  private static RegistrationResult register(Volume volume, Model model) {
    Workers workers = volume.workers;
    return new IntensityMethod()
        .register(
            RegistrationRequest.of(
                Scan.of(volume.smooth, workers), Scan.of(volume.turned, workers), model),
            Monitor.of(workers));
  }
}
