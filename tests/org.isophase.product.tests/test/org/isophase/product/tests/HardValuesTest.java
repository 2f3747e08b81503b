package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.format.transform.internal.ItkTextFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hard inputs 9 to 17: intensities, output values, and the traps of phase correlation. */
class HardValuesTest extends HardInputs {
  @ParameterizedTest
  @CsvSource({
    "NaN, 0, auto",
    "Infinity, 0, hosvd",
    "NaN, 0.02, auto",
    "1e9, 0, auto",
    "1e9, 0, hosvd"
  })
  void kind09StrayVoxelsAreLeftOut(float value, double background, String method) throws Exception {
    ScalarImage moving = BLOBS.moved(SHIFT).mapped(own -> own < background ? value : own).on(GRID);
    moving.values()[GRID.shape().offset(30, 30, 30)] = value;
    Scans.write(folder.resolve("fixed.nii"), BLOBS.on(GRID));
    Scans.write(folder.resolve("moving.nii"), moving);
    assertEquals(
        !Float.isFinite(value), register("--method " + method).err().contains("left out: "));
    near(SHIFT, 0.1);
  }

  @Test
  void kind10CtKeepsItsAirAndIgnoresItsCircle() throws Exception {
    AffineTransform truth = AffineTransform.translation(8, 0, 0);
    for (String name : List.of("fixed", "moving")) {
      Phantom body = name.equals("fixed") ? BLOBS : BLOBS.moved(truth);
      Phantom scan =
          new Phantom(
              point ->
                  Math.hypot(point[0] - 31.5, point[1] - 31.5) > 31
                      ? -3024
                      : -1024 + 1500 * body.at(point));
      Scans.write(
          folder.resolve(name + ".nii"), Image.of(scan.on(GRID), PixelType.INT16, Workers.SERIAL));
    }
    register("");
    near(truth, 0.1);
    assertEquals(
        -1024, Scans.values(folder.resolve("out/registered.nii.gz")).tensor().get(63, 31, 31));
  }

  @ParameterizedTest
  @CsvSource({"1000, -33792, axes", "1, -0.05, axes", "1e-9, 0, auto"})
  void kind11OffsetsAndScalesChangeNothing(double scale, double offset, String method)
      throws Exception {
    List<AffineTransform> results = new ArrayList<>();
    for (Phantom phantom : List.of(BLOBS, BLOBS.mapped(value -> scale * value + offset))) {
      Scans.write(folder.resolve("fixed.nii"), phantom.on(GRID));
      Scans.write(folder.resolve("moving.nii"), phantom.moved(SHIFT).on(GRID));
      Run.of(folder, "register fixed.nii moving.nii -o out --force --method " + method);
      results.add(found());
    }
    near(results.getFirst(), 0.02);
    near(SHIFT, 0.5);
  }

  @ParameterizedTest
  @CsvSource({"UINT8, 10, 200, 0.5", "UINT32, 16777217, 614454277, 0"})
  void kind12And13LabelsStayLabels(PixelType type, double first, double second, double shift)
      throws Exception {
    Samples moved = row(type, shift, "--labels", 0, 0, first, first, second, second, 0, 0);
    assertEquals(
        Set.of(0.0, first, second),
        IntStream.range(0, 8).mapToObj(moved::get).collect(Collectors.toSet()));
  }

  @ParameterizedTest
  @CsvSource({"UINT8, 255", "UINT16, 65535"})
  void kind14OvershootSaturates(PixelType type, double top) throws Exception {
    Samples moved = row(type, 0.5, "--interpolation cubic", 0, 0, 0, 0, top, top, top, top);
    assertArrayEquals(
        new double[] {0, top / 2, top},
        new double[] {moved.get(2), moved.get(3), moved.get(4)},
        0.51);
  }

  private Samples row(PixelType type, double shift, String option, double... values)
      throws Exception {
    Samples samples = Samples.zeros(type, values.length);
    IntStream.range(0, values.length).forEach(i -> samples.set(i, values[i]));
    Scans.write(
        folder.resolve("a.nii"),
        Image.of(Grid.of(values.length, 1), Channels.GREY, 1, List.of(samples)));
    new ItkTextFormat()
        .write(AffineTransform.translation(shift, 0), folder.resolve("t.tfm"), Installed.CONTEXT);
    Run.of(folder, "apply t.tfm a.nii -o b.nii " + option).succeeds();
    Samples moved = Scans.read(folder.resolve("b.nii")).plane(0, 0);
    assertEquals(type, moved.type());
    return moved;
  }

  @ParameterizedTest
  @ValueSource(strings = {"hosvd", "auto"})
  void kind15LargeShiftIsNotWrapped(String method) throws Exception {
    Scans.writePair(
        folder,
        Phantom.blobs(2, 900, -80, 110, 2, 1),
        Grid.of(100, 100),
        AffineTransform.translation(70, 0));
    register("--model translation --method " + method);
    near(AffineTransform.translation(70, 0), 0.1);
    assertEquals(0.3, Scans.summary(folder.resolve("out")).get("overlap").getAsDouble(), 0.02);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05})
  void kind16SmoothCropsGiveTheirShift(double noise) throws Exception {
    Phantom smooth = Phantom.blobs(2, 90, -20, 276, 10, 1);
    Scans.write(folder.resolve("fixed.nii"), smooth.on(Grid.of(256, 256), noise, 1));
    Scans.write(
        folder.resolve("moving.nii"),
        smooth.moved(AffineTransform.translation(5, 3)).on(Grid.of(256, 256), noise, 2));
    register("--method hosvd");
    near(AffineTransform.translation(5, 3), 0.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hosvd", "auto"})
  void kind17MasksKeepTheAnswer(String method) throws Exception {
    Phantom three = Phantom.blobs(3, 3, 18, 42, 3, 1);
    for (String name : List.of("fixed", "moving")) {
      Phantom scene = name.equals("fixed") ? three : three.moved(SHIFT);
      Scans.write(folder.resolve(name + ".nii"), scene.on(GRID, 0.1, name.length()));
      Scans.write(
          folder.resolve(name + "-mask.nii"), scene.mapped(value -> value > 0.05 ? 1 : 0).on(GRID));
    }
    Scans.write(folder.resolve("all.nii"), new Phantom(_ -> 1).on(GRID));
    List<AffineTransform> results = new ArrayList<>();
    for (String masks :
        List.of(
            "",
            " --fixed-mask all.nii --moving-mask all.nii",
            " --fixed-mask fixed-mask.nii --moving-mask moving-mask.nii")) {
      Run.of(
          folder,
          "register fixed.nii moving.nii -o out --force --model translation --method "
              + method
              + masks);
      near(SHIFT, 0.25);
      results.add(found());
    }
    assertEquals(results.get(0), results.get(1));
  }
}
