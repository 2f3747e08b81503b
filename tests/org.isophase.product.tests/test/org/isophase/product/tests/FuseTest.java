package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FuseTest {
  private static final int SIDE = 48;
  private static final int THICK = 4;
  private static final Grid FINE = Grid.of(SIDE, SIDE, SIDE);
  private static final Phantom BODY = Phantom.head(3, SIDE, 1);
  private static final Phantom SPOTS = Phantom.blobs(3, 40, 15, 33, 1.1, 2);
  private static final Phantom HEAD = new Phantom(point -> BODY.at(point) + 0.5 * SPOTS.at(point));

  @TempDir Path folder;

  /**
   * A scan of the moved head, blurred along one axis by the mean over each slab, and stored with
   * that axis last.
   */
  private static ScalarImage thick(int axis, AffineTransform motion, double gain) {
    double[] linear = new double[9];
    for (int column = 0; column < 3; column++) {
      linear[3 * ((axis + 1 + column) % 3) + column] = column == 2 ? THICK : column == 0 ? -1 : 1;
    }
    Shape shape = Shape.of(SIDE, SIDE, SIDE / THICK);
    Grid grid =
        new Grid(
            shape,
            AffineTransform.of(linear, new double[3])
                .taking(Grid.of(shape.lengths()).centre(), FINE.centre()));
    Phantom moved = HEAD.moved(motion);
    return new Phantom(
            point ->
                gain
                    * IntStream.range(0, THICK)
                        .mapToDouble(
                            k -> {
                              double[] at = point.clone();
                              at[axis] += k - (THICK - 1) / 2.0;
                              return moved.at(at);
                            })
                        .average()
                        .orElseThrow())
        .on(grid, 0.002 * gain, axis);
  }

  private static double error(ScalarImage image, ScalarImage truth) {
    return Math.sqrt(
        IntStream.range(0, truth.values().length)
            .mapToDouble(i -> Math.pow(image.values()[i] - truth.values()[i], 2))
            .average()
            .orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"0, false", "0, true", "7, false"})
  void fusionIsSharperThanEachScanAndTheirMean(double degrees, boolean complex) throws Exception {
    List<AffineTransform> motions =
        List.of(
            AffineTransform.identity(3),
            Trials.motion(FINE, degrees, 2.3, 1),
            Trials.motion(FINE, 0, 1.4, 2));
    double[] gains = {1, 300, 0.2};
    List<ScalarImage> scans =
        IntStream.range(0, 3)
            .mapToObj(axis -> thick(axis, motions.get(axis), gains[axis]))
            .toList();
    for (int axis = 0; axis < 3; axis++) {
      Scans.write(
          folder.resolve(axis + ".nii"),
          complex
              ? withPhase(scans.get(axis), axis)
              : Image.of(scans.get(axis), PixelType.FLOAT32, Workers.SERIAL));
    }
    // A setting alone must not end the search for a turn.
    Run.of(folder, "fuse 0.nii 1.nii 2.nii -o out --set hosvd.weighted=true").succeeds();
    JsonObject summary = Scans.summary(folder.resolve("out"));
    assertEquals(degrees > 0, summary.get("resampled").getAsBoolean());
    ScalarImage fused = Scans.values(folder.resolve("out/fused.nii.gz"));
    assertEquals(FINE.shape(), fused.grid().shape());
    ScalarImage truth = HEAD.on(fused.grid());
    ScalarImage mean = new Phantom(_ -> 0).on(fused.grid());
    for (int axis = 0; axis < 3; axis++) {
      assertEquals(
          1,
          gains[axis]
              * summary
                  .getAsJsonArray("scans")
                  .get(axis)
                  .getAsJsonObject()
                  .get("gain")
                  .getAsDouble(),
          0.02);
      ScalarImage alone =
          new Resampler(fused.grid(), motions.get(axis), Interpolation.CUBIC)
              .resample(scans.get(axis), 0, Workers.SERIAL);
      for (int i = 0; i < alone.values().length; i++) {
        alone.values()[i] /= (float) gains[axis];
        mean.values()[i] += alone.values()[i] / 3;
      }
      assertTrue(error(fused, truth) < 0.7 * error(alone, truth));
    }
    assertTrue(
        error(fused, truth) < 0.9 * error(mean, truth),
        error(fused, truth) + " against " + error(mean, truth));
  }

  private static Image withPhase(ScalarImage scan, int seed) {
    List<Samples> parts =
        List.of(
            Samples.zeros(PixelType.FLOAT32, scan.values().length),
            Samples.zeros(PixelType.FLOAT32, scan.values().length));
    for (int i = 0; i < scan.values().length; i++) {
      double phase = seed + 0.1 * (seed + 1) * (i % SIDE);
      parts.get(0).set(i, scan.values()[i] * Math.cos(phase));
      parts.get(1).set(i, scan.values()[i] * Math.sin(phase));
    }
    return Image.of(scan.grid(), Channels.COMPLEX, 1, parts);
  }

  @Test
  void narrowScanIsResampledAndAnUnrelatedOneIsDoubted() throws Exception {
    Scans.write(folder.resolve("a.nii"), thick(2, AffineTransform.identity(3), 1));
    ScalarImage other = thick(0, AffineTransform.translation(1, 0, 0), 1);
    Shape narrow = Shape.of(30, SIDE, SIDE / THICK);
    Scans.write(
        folder.resolve("b.nii"),
        new ScalarImage(
            new Grid(narrow, other.grid().indexToPhysical()),
            other.tensor().crop(new int[3], narrow).values()));
    assertTrue(
        Run.of(folder, "fuse a.nii b.nii -o out").succeeds().out().contains("common frame: b.nii"));
    ScalarImage fused = Scans.values(folder.resolve("out/fused.nii.gz"));
    assertEquals(0, error(fused, HEAD.on(fused.grid())), 0.025);
    Scans.write(folder.resolve("b.nii"), new Phantom(_ -> 0).on(other.grid(), 1, 1));
    assertEquals(3, Run.of(folder, "fuse a.nii b.nii -o out --force").status());
  }
}
