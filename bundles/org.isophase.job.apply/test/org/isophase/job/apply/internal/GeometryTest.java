package org.isophase.job.apply.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.tensor.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Annotations and surfaces take the same path as points. */
class GeometryTest {
  private static final String TETRAHEDRON =
      "v 0 0 0\n"
          + "v 30 0 0\n"
          + "v 0 30 0\n"
          + "v 0 0 30\n"
          + "usemtl bone\n"
          + "f 1 3 2\n"
          + "f 1 2 4\n"
          + "g lid\n"
          + "f 2 3 4\n"
          + "f 1 4 3\n";

  private final JobRunner here;

  GeometryTest(@TempDir Path folder) {
    here = new JobRunner(folder);
  }

  /** Takes x to x + 3·sin(y / 8). */
  private static DisplacementField wave(int... lengths) {
    Grid grid = Grid.of(lengths);
    DisplacementField field =
        DisplacementField.zero(grid, AffineTransform.identity(lengths.length));
    for (int i = 0; i < grid.shape().size(); i++) {
      field.steps(0)[i] = (float) (3 * Math.sin(grid.shape().index(i)[1] / 8.0));
    }
    return field;
  }

  private static List<double[]> rows(String text, String key) {
    return text.lines()
        .filter(line -> line.startsWith(key))
        .map(
            line ->
                Stream.of(line.substring(2).split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  @Test
  void annotationsKeepTheirClassesAndHoles() throws Exception {
    Grid slide = new Grid(Shape.of(40, 40), AffineTransform.scaling(5e-4, 5e-4));
    // A quarter turn about the picture's middle.
    here.putResult(slide, "mm", Rotations.of(Math.PI / 2).taking(slide.centre(), slide.centre()));
    String feature =
        "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[%s]},"
            + "\"properties\":{\"name\":\"a<b\",\"area\":1.50,\"class\":null}}\n";
    here.put(
        "a.geojson",
        String.format(
            Locale.ROOT, feature, "[[0,0],[20,0],[0,10],[0,0]],[[2,2],[2,4],[4,2],[2,2]]"));
    here.run("apply out a.geojson --output b.geojson");
    assertEquals(
        String.format(
            Locale.ROOT, feature, "[[0,40],[0,20],[10,40],[0,40]],[[2,38],[4,38],[2,36],[2,38]]"),
        here.text("b.geojson").replace(".0", ""));
  }

  @Test
  void aLongEdgeIsDividedWhereItBends() throws Exception {
    here.put("w.nii", wave(40, 40));
    here.put("a.geojson", "{\"type\":\"LineString\",\"coordinates\":[[10.5,0.5],[10.5,39.5]]}");
    here.run("apply w.nii a.geojson --output b.geojson --transform-units px");
    double[] numbers =
        Pattern.compile("[\\d.]+")
            .matcher(here.text("b.geojson"))
            .results()
            .mapToDouble(m -> Double.parseDouble(m.group()) - 0.5)
            .toArray();
    assertTrue(numbers.length > 12 && numbers.length < 60, "" + numbers.length);
    for (int i = 2; i < numbers.length; i += 2) {
      double y = (numbers[i - 1] + numbers[i + 1]) / 2;
      assertEquals(10 - 3 * Math.sin(y / 8), (numbers[i - 2] + numbers[i]) / 2, 0.15);
    }
  }

  @Test
  void aDividedSurfaceStaysClosedAndKeepsItsGroups() throws Exception {
    here.put("w.nii", wave(40, 40, 40));
    here.put("a.obj", TETRAHEDRON);
    here.refuses("apply w.nii a.obj --output b.obj", "LPS or RAS");
    here.run("apply w.nii a.obj --output b.obj --space lps --inverse");
    String moved = here.text("b.obj");
    assertArrayEquals(new double[] {3 * Math.sin(30 / 8.0), 30, 0}, rows(moved, "v ").get(2), 0.01);
    Set<List<Double>> edges = new HashSet<>();
    for (double[] face : rows(moved, "f ")) {
      IntStream.range(0, 3)
          .forEach(k -> assertTrue(edges.add(List.of(face[k], face[(k + 1) % 3]))));
    }
    assertTrue(edges.size() > 60);
    assertTrue(edges.stream().allMatch(edge -> edges.contains(edge.reversed())));
    assertTrue(moved.matches("(?s)# SPACE=LPS\n.*usemtl bone\nf .*g lid\nf .*"), moved);
  }

  @Test
  void fieldsGoToFslAndNiftyRegAndBack() throws Exception {
    Grid moving =
        new Grid(
            Shape.of(7, 9, 8), Rotations.of(0.2, 0.1, 0).then(AffineTransform.scaling(2, 2, 2)));
    here.put("m.nii", JobRunner.image(moving, PixelType.UINT8, Channels.GREY, 1, _ -> 0));
    here.put("w.nii", wave(12, 12, 12));
    here.put("p.csv", "x,y,z\n3,8,5\n");
    for (String format : List.of("fnirt", "niftyreg")) {
      here.run("convert w.nii theirs.nii.gz --moving m.nii --to " + format);
      here.run("apply theirs.nii.gz p.csv --output q.csv --inverse --moving m.nii");
      double[] point =
          Stream.of(here.text("q.csv").split("[,\n]"))
              .skip(3)
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertArrayEquals(new double[] {3 + 3 * Math.sin(1), 8, 5}, point, 0.01, format);
    }
  }

  @Test
  void aMergeMovesEachChannelByItsOwnTransform() throws Exception {
    here.put(
        "out/result.json",
        "{\"format\": 1, \"version\": \"1\", \"job\": \"merge\", \"cameraSpace\": true, \"files\":"
            + " [\"result.json\", \"transforms/0000.tfm\", \"transforms/0001.tfm\"]}");
    here.put("out/transforms/0000.tfm", "");
    here.put("out/transforms/0000.tfm", AffineTransform.identity(2));
    here.put("out/transforms/0001.tfm", AffineTransform.translation(2, 0));
    here.put(
        "a.nrrd",
        JobRunner.image(Grid.of(8, 8), PixelType.FLOAT32, Channels.MULTIPLE, 1, i -> i, i -> i));
    here.run("apply out a.nrrd --output b.nrrd");
    assertArrayEquals(
        new double[] {20, 22},
        here.image("b.nrrd").planes().stream().mapToDouble(plane -> plane.get(20)).toArray());
  }
}
