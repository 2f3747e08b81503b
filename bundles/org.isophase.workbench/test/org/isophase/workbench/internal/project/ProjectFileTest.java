package org.isophase.workbench.internal.project;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Plot;
import org.isophase.api.Wording;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;
import org.isophase.results.PairFiles;
import org.isophase.results.ParsedJson;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectFileTest {
  private static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL);

  @TempDir Path folder;

  private Path saved() throws InputException {
    var field =
        new DisplacementField(
            Grid.of(2, 2),
            new float[][] {{1, 2, 3, 4}, {5, 6, 7, 0.1f}},
            AffineTransform.translation(10, 0));
    Evidence evidence =
        Evidence.NONE
            .withFigure("gap", Double.NaN, "mm")
            .withPlot(
                Plot.of("t", "x", "y")
                    .withLine("a", new double[] {1, 2}, new double[] {Double.NaN, 3}));
    Run run =
        new Run(
            new Recipe(
                "gone",
                Model.DEFORMABLE,
                List.of("gone.key=1"),
                AffineTransform.translation(1, 2),
                Map.of(),
                PointPairs.NONE),
            field,
            Optional.of(new ScalarImage(Grid.of(3, 1), new float[] {0.5f, 1, 2})),
            List.of(Doubt.of("why").at(7, 8)),
            1.5,
            2,
            List.of(new Run.Finding("check", evidence)),
            "{}",
            "<p>ü</p>");
    Project.Source source =
        new Project.Source(folder.resolve("a/scans/肺.nii"), "print", "hot", -5, 7);
    Path file = folder.resolve("a/p.isophase");
    file.getParent().toFile().mkdirs();
    ProjectFile.write(
        new Project(
            source,
            source,
            Start.HEADERS
                .fitting(
                    List.of(
                        new Landmark(
                            "a",
                            true,
                            Map.of(
                                Role.FIXED,
                                new double[] {1, 2, 0},
                                Role.MOVING,
                                new double[] {3, 5, 0})),
                        new Landmark("b", false, Map.of(Role.MOVING, new double[] {9, 9, 0}))),
                    Model.AFFINE,
                    2)
                .masked(
                    PairFiles.Role.MOVING_MASK,
                    Optional.of(
                        DrawnMask.of(Grid.of(5, 4, 1), false)
                            .withBall(new double[] {2, 1, 0}, 1, true))),
            List.of(run)),
        file,
        JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN));
    return file;
  }

  @Test
  void projectOpensWholeAfterItsFolderHasMoved() throws Exception {
    Path moved = Files.move(saved().getParent(), folder.resolve("b")).toRealPath();
    Project project = ProjectFile.read(moved.resolve("p.isophase"), CONTEXT);
    assertEquals(
        new Project.Source(moved.resolve("scans/肺.nii"), "print", "hot", -5, 7), project.moving());
    assertArrayEquals(new double[] {2, 3, 0}, project.start().fixedToMoving().offset(), 1e-12);
    assertArrayEquals(new double[] {3, 5, 0}, project.start().landmarks(3).moving().getFirst());
    assertEquals(
        "{2, 6, 7, 8, 12}",
        project.start().masks().get(PairFiles.Role.MOVING_MASK).voxels().toString());
    assertEquals(Model.AFFINE, project.start().fit().orElseThrow().model());
    Landmark half = project.start().marks().getLast();
    assertEquals(
        List.of("b", false, Set.of(Role.MOVING)),
        List.of(half.name(), half.on(), half.points().keySet()));
    Run run = project.runs().getFirst();
    assertArrayEquals(new float[] {0.5f, 1, 2}, run.uncertainty().orElseThrow().values());
    assertArrayEquals(new double[] {7, 8}, run.doubts().getFirst().place().orElseThrow());
    assertEquals(
        new Recipe(
            "gone",
            Model.DEFORMABLE,
            List.of("gone.key=1"),
            AffineTransform.translation(1, 2),
            Map.of(),
            PointPairs.NONE),
        run.recipe());
    assertArrayEquals(new double[] {15, 1.1}, run.fixedToMoving().apply(1, 1), 1e-6);
    assertEquals(List.of("doubtful", "<p>ü</p>"), List.of(run.verdict(), run.report()));
    assertArrayEquals(
        new double[] {Double.NaN, 3},
        run.findings().getFirst().evidence().plots().getFirst().series().getFirst().y());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"format\":1|\"format\":2|later version",
        "\"runs\"|\"rums\"|damaged",
        "[2,2]|[2,3]|damaged",
        "[[1.0,2.0,0.0]]|[[1.0]]|damaged"
      })
  void alteredProjectIsRefused(String old, String changed, String cause) throws Exception {
    Path file = saved();
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      Path index = zip.getPath("project.json");
      Files.writeString(index, Files.readString(index).replace(old, changed));
    }
    assertTrue(
        assertThrows(InputException.class, () -> ProjectFile.read(file, CONTEXT))
            .getMessage()
            .contains(cause));
  }

  @Test
  void cutProjectIsRefused() throws Exception {
    Path file = saved();
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 300));
    assertThrows(InputException.class, () -> ProjectFile.read(file, CONTEXT));
  }

  @Test
  void whatTheReleasesSavedOpensWhole() throws Exception {
    JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
    for (String name : List.of("0.1.0", "9420d0e")) {
      Path release = Path.of("../../tests/fixtures", name);
      Project project =
          ProjectFile.read(release.resolve("project.isophase"), context.formatContext());
      assertEquals(1, project.start().landmarks(3).size());
      assertEquals(2, project.runs().size());
      assertTrue(Files.exists(project.fixed().path()));
      assertTrue(project.runs().getLast().fixedToMoving() instanceof DisplacementField);
      for (Run run : project.runs()) {
        assertEquals("aligned", run.verdict());
        assertFalse(run.findings().getFirst().evidence().plots().isEmpty());
        assertArrayEquals(
            ParsedJson.of(run.summary()).orElseThrow().numbers("fixedToMoving"),
            Stream.of(run.linear().rows()).flatMapToDouble(Arrays::stream).toArray(),
            1e-9);
      }
      if (name.equals("9420d0e")) {
        assertEquals(
            List.of(1257),
            project.start().masks().values().stream()
                .map(mask -> mask.voxels().cardinality())
                .toList());
        assertTrue(project.runs().getLast().uncertainty().isPresent());
      }
    }
  }
}
