package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the manual's blocks of {@code sh} and {@code python}, page by page, among the files that
 * they name.
 */
class ManualTest {
  private static final Pattern IMPORT = Pattern.compile("(?m)^(?:import|from) (?!isophase)(\\w+)");

  /** The package's sources with the product under test; and Nipype must not look for updates. */
  private static final Map<String, String> PYTHON =
      Map.of(
          "PYTHONPATH",
          Run.CHECKOUT.resolve("python/src").toString(),
          "ISOPHASE_INSTALLATION",
          Run.HOME.toString(),
          "NIPYPE_NO_ET",
          "1");

  /** What a tutorial says of its results, checked in the folder in which it was followed. */
  private static final Map<String, ThrowingConsumer<Path>> CLAIMS =
      Map.of(
          "tutorial-atrophy.md",
          ManualTest::theVentriclesGrowAndTheWhiteMatterStays,
          "tutorial-brains.md",
          ManualTest::volumesAreWithinAFifth,
          "tutorial-echo-planar.md",
          ManualTest::theNodIsFoundAndTheSeriesFitsTheTemplate,
          "tutorial-movie.md",
          ManualTest::onlyTheDarkFrameIsLost,
          "tutorial-radiotherapy.md",
          ManualTest::theTumourIsFoundAndMissesPartOfItsDose,
          "tutorial-pathology.md",
          ManualTest::theOutlineIsWithinAPixel,
          "tutorial-mosaic.md",
          ManualTest::tilesAreWithinATenthOfAPixel);

  @TestFactory
  Stream<DynamicTest> commandsWork(@TempDir Path scratch) throws IOException {
    return Page.all().stream()
        .filter(page -> !page.examples().isEmpty() || CLAIMS.containsKey(page.name()))
        .map(page -> dynamicTest(page.name(), () -> follow(page, scratch.resolve(page.name()))));
  }

  private static void follow(Page page, Path folder) throws Throwable {
    for (Page.Example example : page.examples()) {
      if (example.language().equals("python")) {
        Run.needsPython("numpy");
        IMPORT.matcher(example.code()).results().forEach(found -> Run.needsPython(found.group(1)));
      }
    }
    Files.createDirectory(folder);
    boolean isTutorial = page.name().startsWith("tutorial-");
    if (!isTutorial) {
      furnish(folder);
    }
    for (Page.Example example : page.examples()) {
      run(example, folder);
    }
    if (isTutorial) {
      CLAIMS.get(page.name()).accept(folder);
    }
  }

  private static void run(Page.Example example, Path folder) throws Exception {
    var command =
        new ProcessBuilder(
            example.language().equals("sh")
                ? List.of("bash", "-ec", example.code())
                : List.of(Run.PYTHON, "-B", "-c", example.code()));
    command
        .environment()
        .merge("PATH", Run.HOME + "/bin", (path, ours) -> ours + File.pathSeparator + path);
    command.environment().putAll(PYTHON);
    Run run = Run.of(command.directory(folder.toFile()));
    List<String> shown = withoutNumbers(example.shown());
    assertEquals(shown.contains("verdict doubtful") ? 3 : 0, run.status(), run.out() + run.err());
    assertEquals(
        shown, withoutNumbers(run.out()).stream().filter(shown::contains).toList(), run.out());
  }

  private static List<String> withoutNumbers(String text) {
    return text.replaceAll("-?\\d+(\\.\\d+)?", "#").replaceAll(" +", " ").lines().toList();
  }

  private static void volumesAreWithinAFifth(Path folder) throws IOException {
    List<CSVRecord> truth = rows(folder.resolve("study/truth.csv"), 12);
    for (int i = 0; i < truth.size(); i++) {
      CSVRecord found =
          rows(folder.resolve(truth.get(i).get("person"), "volumes.csv"), 4).get(i % 4);
      assertEquals(truth.get(i).get("name"), found.get("name"));
      double volume = number(truth.get(i), "volume");
      assertEquals(volume, number(found, "volume"), volume / 5, truth.get(i).toString());
    }
  }

  private static void theNodIsFoundAndTheSeriesFitsTheTemplate(Path folder) throws Exception {
    List<CSVRecord> truth = rows(folder.resolve("epi/truth.csv"), 6);
    List<CSVRecord> found = rows(folder.resolve("motion/motion.csv"), 6);
    ScalarImage template = Scans.values(folder.resolve("epi/template.nii.gz"));
    Image series = Scans.read(folder.resolve("bold-in-template.nii.gz"));
    for (int frame = 0; frame < truth.size(); frame++) {
      assertEquals(number(truth.get(frame), "rx"), number(found.get(frame), "rx"), 0.15);
      ScalarImage volume = series.brightness(frame, Workers.SERIAL);
      double correlation =
          Similarity.of(template, volume, AffineTransform.identity(3), Workers.SERIAL)
              .correlation();
      // Without the correction of distortion it is at most 0.966.
      assertTrue(correlation > 0.967, frame + ": " + correlation);
    }
  }

  private static void theVentriclesGrowAndTheWhiteMatterStays(Path folder) throws IOException {
    List<CSVRecord> truth = rows(folder.resolve("visits/truth.csv"), 4);
    List<CSVRecord> found = rows(folder.resolve("atrophy/labels.csv"), 4);
    for (int i = 0; i < truth.size(); i++) {
      double change = number(truth.get(i), "volumeChange");
      assertEquals(change, number(found.get(i), "volumeChange"), Math.max(1, change / 2));
    }
  }

  private static void theTumourIsFoundAndMissesPartOfItsDose(Path folder) throws Exception {
    CSVRecord truth = rows(folder.resolve("chest/truth.csv"), 1).getFirst();
    CSVRecord found = rows(folder.resolve("today_target.csv"), 1).getFirst();
    double error =
        Math.hypot(distance(truth, found, "x", "y"), number(truth, "z") - number(found, "z"));
    assertTrue(error < Math.min(1, number(found, "uncertainty")), found.toString());
    float[] labels = Scans.values(folder.resolve("chest/plan_labels.nii.gz")).values();
    float[] dose = Scans.values(folder.resolve("plan_dose.nii.gz")).values();
    double least =
        IntStream.range(0, dose.length)
            .filter(i -> labels[i] == 2)
            .mapToDouble(i -> dose[i])
            .min()
            .orElseThrow();
    // The tumour's lowest voxel lies 29.8 mm from the beam's centre after the breath.
    assertEquals(2 / (1 + Math.pow(29.8 / 24, 6)), least, 0.05);
  }

  private static void onlyTheDarkFrameIsLost(Path folder) throws IOException {
    List<CSVRecord> truth = rows(folder.resolve("movie/truth.csv"), 24);
    List<CSVRecord> found = rows(folder.resolve("steady/motion.csv"), 24);
    for (int frame = 0; frame < truth.size(); frame++) {
      assertEquals(frame == 17 ? "doubtful" : "aligned", found.get(frame).get("verdict"));
      double pixels = distance(truth.get(frame), found.get(frame), "tx", "ty") / 0.00065;
      assertTrue(frame == 17 || pixels < 0.1, found.get(frame).toString());
    }
  }

  private static void tilesAreWithinATenthOfAPixel(Path folder) throws IOException {
    List<CSVRecord> truth = rows(folder.resolve("tiles/truth.csv"), 12);
    List<CSVRecord> found = rows(folder.resolve("mosaic/tiles.csv"), 12);
    for (int tile = 0; tile < truth.size(); tile++) {
      assertEquals(0, distance(truth.get(tile), found.get(tile), "x", "y"), 0.1);
    }
  }

  private static void theOutlineIsWithinAPixel(Path folder) throws IOException {
    List<double[]> corners =
        Pattern.compile("\\[([\\d.]+), ?([\\d.]+)]")
            .matcher(Files.readString(folder.resolve("tumour.geojson")))
            .results()
            .map(
                at ->
                    new double[] {Double.parseDouble(at.group(1)), Double.parseDouble(at.group(2))})
            .toList();
    for (CSVRecord truth : rows(folder.resolve("block/truth.csv"), 13)) {
      assertEquals(
          0,
          corners.stream()
              .mapToDouble(at -> Math.hypot(at[0] - number(truth, "x"), at[1] - number(truth, "y")))
              .min()
              .orElseThrow(),
          1);
    }
  }

  private static List<CSVRecord> rows(Path table, int count) throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser parser = CSVParser.parse(Files.readString(table), format)) {
      List<CSVRecord> rows = parser.getRecords();
      assertEquals(count, rows.size(), table.toString());
      return rows;
    }
  }

  private static double distance(CSVRecord one, CSVRecord other, String x, String y) {
    return Math.hypot(number(one, x) - number(other, x), number(one, y) - number(other, y));
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  @Test
  void completionOffersCommandsOptionsAndValues(@TempDir Path folder) throws Exception {
    String script =
        Run.of(folder, "completion").succeeds().out()
            + "try() { COMP_WORDS=(isophase \"$@\"); COMP_CWORD=$#; _isophase; echo"
            + " \"${COMPREPLY[@]}\"; }; try stab; try batch --sh; try register a --method ho; try"
            + " register a";
    assertEquals(
        "stabilize\n--shard\nhosvd\n\n",
        Run.of(new ProcessBuilder("bash", "-c", script)).succeeds().out());
  }

  private static void furnish(Path folder) throws IOException {
    Files.createSymbolicLink(folder.resolve("isophase"), Run.HOME.resolve("bin/isophase"));
    Grid grid = Grid.of(40, 40, 40);
    Phantom head = Phantom.head(3, 40, 1);
    Phantom moved = head.moved(Trials.motion(grid, 8, 2, 1));
    Scans.write(folder.resolve("fixed.nii.gz"), head.on(grid));
    Scans.write(folder.resolve("moving.nii.gz"), moved.on(grid));
    Scans.write(
        folder.resolve("labels.nii.gz"), moved.mapped(value -> Math.rint(3 * value)).on(grid));
    Scans.write(folder.resolve("axial.nii.gz"), head.on(grid.withSpacing(1, 1, 2)));
    Scans.write(folder.resolve("sagittal.nii.gz"), head.on(grid.withSpacing(2, 1, 1)));
    Image series =
        Image.of(
            grid,
            Channels.GREY,
            2,
            Stream.of(head, moved)
                .map(
                    scene -> Samples.of(PixelType.FLOAT32, scene.on(grid).values(), Workers.SERIAL))
                .toList());
    Scans.write(folder.resolve("bold.nii.gz"), series);
    Scans.write(folder.resolve("cells.tif"), series);
    Files.writeString(
        folder.resolve("pairs.csv"), "name,fixed,moving\nfirst,fixed.nii.gz,moving.nii.gz\n");
    Files.writeString(folder.resolve("points.csv"), "x,y,z\n20,20,20\n");
  }
}
