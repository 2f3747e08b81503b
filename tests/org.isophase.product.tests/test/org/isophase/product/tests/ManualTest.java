package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the manual's blocks of {@code sh} and {@code python}, page by page, among the files that
 * they name.
 */
class ManualTest {
  private static final Pattern BLOCK = Pattern.compile("(?sm)^```(sh|python)\\n(.*?)^```");

  /** The package's sources with the product under test; and Nipype must not look for updates. */
  private static final Map<String, String> PYTHON =
      Map.of(
          "PYTHONPATH",
          Run.CHECKOUT.resolve("python/src").toString(),
          "ISOPHASE_INSTALLATION",
          Run.HOME.toString(),
          "NIPYPE_NO_ET",
          "1");

  @TestFactory
  Stream<DynamicTest> commandsWork(@TempDir Path scratch) throws IOException {
    return pages()
        .filter(page -> BLOCK.matcher(text(page)).find())
        .map(
            page ->
                dynamicTest(
                    page.getFileName().toString(),
                    () -> {
                      Path folder = Files.createDirectory(scratch.resolve(page.getFileName()));
                      furnish(folder);
                      for (MatchResult block : BLOCK.matcher(text(page)).results().toList()) {
                        var command =
                            new ProcessBuilder(
                                block.group(1).equals("sh")
                                    ? List.of("bash", "-ec", block.group(2))
                                    : List.of("/usr/bin/python3", "-B", "-c", block.group(2)));
                        command
                            .environment()
                            .merge(
                                "PATH",
                                Run.HOME + "/bin",
                                (path, ours) -> ours + File.pathSeparator + path);
                        command.environment().putAll(PYTHON);
                        Run.of(command.directory(folder.toFile())).succeeds();
                      }
                    }));
  }

  @Test
  void linksLeadSomewhere() throws IOException {
    for (Path page : pages().toList()) {
      for (MatchResult link :
          Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)").matcher(text(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertTrue(
            Files.exists(target)
                && (link.group(2) == null
                    || text(target)
                        .toLowerCase(Locale.ROOT)
                        .replace(' ', '-')
                        .contains("#-" + link.group(2) + "\n")),
            page + ": " + link.group());
      }
    }
  }

  @Test
  void completionOffersCommandsOptionsAndValues(@TempDir Path folder) throws Exception {
    String script =
        Run.of(folder, "completion").succeeds().out()
            + "try() { COMP_WORDS=(isophase \"$@\"); COMP_CWORD=$#; _isophase; echo"
            + " \"${COMPREPLY[@]}\"; }; try sta; try batch --sh; try register a --method ho; try"
            + " register a";
    assertEquals(
        "stabilize\n--shard\nhosvd\n\n",
        Run.of(new ProcessBuilder("bash", "-c", script)).succeeds().out());
  }

  private static Stream<Path> pages() throws IOException {
    Path docs = Run.CHECKOUT.resolve("docs");
    return Stream.concat(
        Stream.of(Run.CHECKOUT.resolve("README.md")),
        Scans.names(docs).stream().filter(name -> name.endsWith(".md")).map(docs::resolve));
  }

  private static String text(Path page) {
    try {
      return Files.readString(page);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
