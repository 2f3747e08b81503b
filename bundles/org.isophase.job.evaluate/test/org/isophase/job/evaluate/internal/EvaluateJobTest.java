package org.isophase.job.evaluate.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.results.ParsedJson;
import org.isophase.results.StoredResult;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateJobTest {
  private static final Grid GRID = new Grid(Shape.of(16, 12, 10), AffineTransform.scaling(2, 1, 3));
  private static final Region BOX = Region.of(6, 4, 4).at(4, 4, 3);
  private final JobContext context =
      JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN).replacing(true);
  private Arguments arguments = Arguments.NONE;
  @TempDir Path folder;

  private void labels(String name, Grid grid, Region box) throws Exception {
    float[] values = new float[grid.shape().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = box.contains(grid.shape().index(i)) ? 70 : 0;
    }
    Image image = Image.of(new ScalarImage(grid, values), PixelType.UINT8, Workers.SERIAL);
    context.engine().write(image.withPhysical(true), folder.resolve(name));
  }

  private void give(Option<Path> option, String... names) throws InputException {
    arguments =
        arguments.with(
            option, Stream.of(names).map(name -> folder.resolve(name).toString()).toList());
  }

  private ParsedJson evaluate(String transform) throws InputException {
    new EvaluateJob()
        .run(
            arguments
                .with(EvaluateJob.TRANSFORM, folder.resolve(transform).toString())
                .with(Options.RESULT_FOLDER, folder.resolve("out").toString()),
            context);
    return StoredResult.read(folder.resolve("out")).summary();
  }

  @Test
  void aShiftThatGoesHalfOfTheWayIsMeasured() throws Exception {
    labels("a.nii", GRID, BOX);
    labels("b.nii", GRID, BOX.moved(4, 0, 0));
    context.engine().write(AffineTransform.translation(4, 0, 0), folder.resolve("t.tfm"));
    Files.writeString(folder.resolve("p.csv"), "x,y,z\n1,2,3\n9,9,9\n");
    Files.writeString(folder.resolve("q.csv"), "x,y,z\n9,2,3\n13,9,9\n");
    give(EvaluateJob.LABELS, "a.nii", "b.nii");
    give(EvaluateJob.POINTS, "p.csv", "q.csv");
    ParsedJson found = evaluate("t.tfm");
    assertEquals(4 / 6.0, found.object("dice").number("mean"), 1e-6);
    assertEquals(2 / 6.0, found.object("dice").number("before"), 1e-6);
    ParsedJson label = found.objects("labels").getFirst();
    assertEquals(70, label.number("label"));
    assertEquals(4, label.number("surfaceMaximum"), 1e-6);
    assertEquals(96 * 6, label.number("volume"), 1e-6);
    assertEquals(2, found.object("landmarkError").number("mean"), 1e-6);
    assertEquals(6, found.object("landmarkError").number("before"), 1e-6);
    assertFalse(found.has("verdict"));
    assertEquals(
        List.of("point,error,before,unit", "1,4,8,mm", "2,0,4,mm"),
        Files.readAllLines(folder.resolve("out/landmarks.csv")).stream()
            .map(line -> line.replace("\uFEFF", "").replace(".0", ""))
            .toList());
  }

  @Test
  void aRegionShrinksByItsJacobianAndAFoldIsCounted() throws Exception {
    var field = DisplacementField.zero(GRID, AffineTransform.identity(3));
    for (int i = 0; i < GRID.shape().size(); i++) {
      field.steps(0)[i] = -0.1f * Math.clamp(GRID.shape().index(i)[0] - 2, 0, 10);
    }
    context.engine().write(field, folder.resolve("there.nii"));
    context.engine().write(field.inverse(Workers.SERIAL), folder.resolve("back.nii"));
    labels("a.nii", GRID, BOX);
    give(EvaluateJob.REGIONS, "a.nii");
    give(EvaluateJob.INVERSE, "back.nii");
    ParsedJson found = evaluate("there.nii");
    assertEquals(-10, found.objects("regions").getFirst().number("volumeChange"), 0.1);
    assertEquals(0, found.object("jacobian").number("foldedVoxels"));
    assertEquals(0, found.object("inverseConsistency").number("mean"), 0.02);

    field.steps(0)[GRID.shape().offset(8, 6, 5)] = 4;
    context.engine().write(field, folder.resolve("there.nii"));
    found = evaluate("there.nii");
    assertEquals(1, found.object("jacobian").number("foldedVoxels"));
    assertTrue(found.texts("warnings").toString().contains("folds"));
  }

  @Test
  void whatCannotBeMeasuredIsRefused() throws Exception {
    context.engine().write(AffineTransform.identity(3), folder.resolve("t.tfm"));
    context.engine().write(AffineTransform.identity(2), folder.resolve("flat.tfm"));
    assertThrows(InputException.class, () -> evaluate("t.tfm"));
    labels("a.nii", GRID, BOX);
    labels("far.nii", GRID.moved(AffineTransform.translation(500, 0, 0)), BOX);
    give(EvaluateJob.REGIONS, "a.nii");
    assertThrows(InputException.class, () -> evaluate("flat.tfm"));
    give(EvaluateJob.FIXED, "far.nii");
    assertThrows(InputException.class, () -> evaluate("t.tfm"));
    assertFalse(Files.exists(folder.resolve("out")));
  }
}
