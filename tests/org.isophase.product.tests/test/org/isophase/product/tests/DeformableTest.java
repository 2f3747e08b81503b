package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeformableTest {
  private static final String REGISTER = "register fixed.nii moving.nii -o out --model deformable";

  @TempDir Path folder;

  private DisplacementField field(String name) throws Exception {
    return DisplacementField.ofOffsets(
        Scans.read(folder.resolve("out").resolve(name)), Workers.SERIAL);
  }

  private double[] firstPoint(String name) throws IOException {
    return Stream.of(Files.readAllLines(folder.resolve(name)).get(1).split(","))
        .limit(3)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Test
  void fieldsHoldTheWholeMappingAndCarryImagesLabelsAndPointsBothWays() throws Exception {
    Grid grid = Grid.of(56, 56, 56);
    Phantom texture = Phantom.blobs(3, 700, 4, 52, 1.7, 1);
    Wave wave = new Wave(3, 1.5, 56);
    AffineTransform turn = Trials.motion(grid, 70, 30, 1);
    ScalarImage fixed = texture.seenThrough(wave).on(grid, 0.01, 1);
    Grid other = grid.resized(Shape.of(60, 50, 56), 0.95, 1.1, 1);
    Scans.write(folder.resolve("fixed.nii"), fixed);
    Scans.write(folder.resolve("moving.nii"), texture.on(other, 0.01, 2).on(other.moved(turn)));
    Run.of(folder, REGISTER).succeeds();
    assertEquals(
        List.of(
            "displacement.nii.gz",
            "inverse-displacement.nii.gz",
            "registered.nii.gz",
            "report.html",
            "result.json",
            "uncertainty.nii.gz"),
        Scans.names(folder.resolve("out")));
    DisplacementField field = field("displacement.nii.gz");
    assertEquals(
        0,
        Trials.fieldError(wave, field.withLinear(field.linear().then(turn.inverse())), grid),
        0.2);
    assertEquals(other.shape(), field("inverse-displacement.nii.gz").grid().shape());
    JsonObject summary = Scans.summary(folder.resolve("out"));
    assertTrue(summary.get("leastJacobian").getAsDouble() > 0.3);
    assertEquals(0, summary.getAsJsonObject("inverseResidual").get("mean").getAsDouble(), 0.02);
    assertTrue(Files.readString(folder.resolve("out/report.html")).contains("Jacobian map"));
    assertTrue(Files.readString(folder.resolve("out/report.html")).contains("uncertainty map"));
    ScalarImage claims = Scans.values(folder.resolve("out/uncertainty.nii.gz"));
    assertTrue(claims.grid().coincidesWith(grid));
    assertEquals(0.5, summary.getAsJsonObject("uncertainty").get("median").getAsDouble(), 0.45);

    Run.of(folder, "apply out/displacement.nii.gz moving.nii -o again.nii").succeeds();
    assertTrue(
        Similarity.of(
                    Scans.values(folder.resolve("out/registered.nii.gz")).values(),
                    Scans.values(folder.resolve("again.nii")).values())
                .correlation()
            > 0.999);
    Scans.write(
        folder.resolve("labels.nii"),
        texture.seenThrough(wave).mapped(value -> value > 0.5 ? 200 : 0).on(grid));
    Run.of(folder, "apply out labels.nii -o back.nii --inverse --labels").succeeds();
    Run.of(folder, "apply out labels.nii -o rounded.nii --inverse --labels --interpolation nearest")
        .succeeds();
    float[] back = Scans.values(folder.resolve("back.nii")).values();
    assertTrue(IntStream.range(0, back.length).allMatch(i -> back[i] == 0 || back[i] == 200));
    float[] truth = texture.mapped(value -> value > 0.5 ? 1 : 0).on(other).values();
    double rounded =
        Similarity.of(truth, Scans.values(folder.resolve("rounded.nii")).values()).correlation();
    assertTrue(Similarity.of(truth, back).correlation() > Math.max(0.8, rounded));

    Files.writeString(folder.resolve("fixed.csv"), "x,y,z,name\n20,30,25,apex\n");
    Run.of(folder, "apply out fixed.csv -o moving.csv --inverse").succeeds();
    assertArrayEquals(turn.apply(wave.apply(20, 30, 25)), firstPoint("moving.csv"), 0.3);
    List<String> lines = Files.readAllLines(folder.resolve("moving.csv"));
    assertEquals("x,y,z,name,uncertainty", lines.getFirst());
    assertEquals(
        claims.values()[grid.shape().offset(20, 30, 25)],
        Double.parseDouble(lines.get(1).split(",")[4]),
        0.005);
    for (String transform : List.of("out", "out/displacement.nii.gz")) {
      Run.of(folder, "apply " + transform + " moving.csv -o round.csv --force").succeeds();
      assertArrayEquals(new double[] {20, 30, 25}, firstPoint("round.csv"), 0.05);
      assertEquals(lines.getFirst(), Files.readAllLines(folder.resolve("round.csv")).getFirst());
    }
  }

  @ParameterizedTest
  @CsvSource({"dtcwt, 2", "auto, 2", "'dtcwt,intensity', 3"})
  void picturesAndSingleSlicesAreDeformed(String method, int dimension) throws Exception {
    Grid picture = Grid.of(160, 160);
    Phantom texture = Phantom.blobs(2, 900, -10, 170, 2, 1);
    Wave wave = new Wave(2, 3, 110);
    Scans.write(
        folder.resolve("fixed.nii"),
        texture.seenThrough(wave).on(picture, 0.01, 1).on(picture.withDimension(dimension)));
    Scans.write(
        folder.resolve("moving.nii"),
        texture.on(picture, 0.01, 2).on(picture.withDimension(dimension)));
    Run.of(folder, REGISTER + " --method " + method).succeeds();
    assertArrayEquals(
        wave.apply(70, 90),
        Arrays.copyOf(
            field("displacement.nii.gz").apply(Arrays.copyOf(new double[] {70, 90}, dimension)), 2),
        0.3);
    Run.of(folder, "apply out moving.nii -o again.nii").succeeds();
  }

  @ParameterizedTest
  @CsvSource({"auto, 3", "dtcwt, 3", "intensity, 3", "auto, 2", "intensity, 2"})
  void unrelatedScansStayDoubtful(String method, int dimension) throws Exception {
    int size = dimension == 2 ? 160 : 48;
    Grid grid = Grid.of(size, size, size).withDimension(dimension);
    Scans.write(
        folder.resolve("fixed.nii"), Phantom.blobs(dimension, 400, 0, size, 2.2, 1).on(grid));
    Scans.write(
        folder.resolve("moving.nii"), Phantom.blobs(dimension, 400, 0, size, 2.2, 2).on(grid));
    assertEquals(3, Run.of(folder, REGISTER + " --method " + method).status());
  }

  @Test
  void lungLandmarksMeetTheirPartners() throws Exception {
    Path lung = Scans.real("pairs/lung_ct");
    Run.of(
            Run.command(
                folder,
                List.of(
                    "register",
                    lung + "/baseline.nii.gz",
                    lung + "/followup.nii.gz",
                    "-o",
                    "out",
                    "--model",
                    "deformable")))
        .succeeds();
    List<List<double[]>> sides = new ArrayList<>();
    for (String side : List.of("fixed", "moving")) {
      sides.add(
          Files.readAllLines(lung.resolve("CT_3D_lung_" + side + "_point_set_corrected.txt"))
              .stream()
              .skip(2)
              .filter(line -> !line.isBlank())
              .map(
                  line ->
                      Stream.of(line.strip().split("\\s+"))
                          .mapToDouble(Double::parseDouble)
                          .toArray())
              .toList());
    }
    DisplacementField field = field("displacement.nii.gz");
    assertEquals(
        0,
        IntStream.range(0, 51)
            .mapToDouble(
                i -> Vectors.distance(field.apply(sides.get(0).get(i)), sides.get(1).get(i)))
            .average()
            .orElseThrow(),
        1.6);
  }
}
