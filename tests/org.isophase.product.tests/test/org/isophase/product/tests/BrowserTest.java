package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.image.BufferedImage;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a report in Chromium and looks at the pixels. */
class BrowserTest {
  private static final Path CHROMIUM = Path.of("/usr/bin/chromium");

  @TempDir Path folder;

  /** Lays a page out at two widths, and lists the words that are broken and what sticks out. */
  private static final String MEASURE =
      """
      <body><iframe width="340" srcdoc="PAGE"></iframe><iframe width="1100" srcdoc="PAGE"></iframe>
      <script>onload = () => {
        const faults = [];
        let words = 0;
        for (const frame of document.querySelectorAll('iframe')) {
          const page = frame.contentDocument, root = page.documentElement;
          if (root.scrollWidth > root.clientWidth) faults.push('too wide for ' + frame.width);
          for (const cell of page.querySelectorAll('th, td, dt, .evidence dd')) {
            const text = page.createTreeWalker(cell, NodeFilter.SHOW_TEXT).nextNode();
            for (const word of text ? text.data.matchAll(/[a-z0-9]+/gi) : []) {
              const range = page.createRange();
              range.setStart(text, word.index);
              range.setEnd(text, word.index + word[0].length);
              words++;
              if (range.getClientRects().length > 1) faults.push(word[0] + ' at ' + frame.width);
            }
          }
        }
        document.body.textContent = `${words} words, faults: [${faults}]`;
      }</script>
      """;

  private BufferedImage screenshot(String page) throws Exception {
    open(page, "--screenshot=" + folder.resolve("page.png"));
    return ImageIO.read(folder.resolve("page.png").toFile());
  }

  private Run open(String page, String action) throws Exception {
    assumeTrue(Files.isExecutable(CHROMIUM), "Chromium is not installed");
    Path file = Files.writeString(folder.resolve("page.html"), page);
    List<String> command =
        new ArrayList<>(
            List.of(
                CHROMIUM.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=1100,1300",
                action,
                file.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      // Chromium's sandbox does not start for root.
      command.add(1, "--no-sandbox");
    }
    return Run.of(new ProcessBuilder(command)).succeeds();
  }

  /** How many pixels have a red and a green level that pass a test. */
  private static long count(BufferedImage picture, BiFunction<Integer, Integer, Boolean> test) {
    int[] pixels =
        picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth());
    return Arrays.stream(pixels).filter(rgb -> test.apply(rgb >> 16 & 255, rgb >> 8 & 255)).count();
  }

  @Test
  void eachViewIsDrawn() throws Exception {
    Grid grid = Grid.of(40, 40, 40);
    Scans.writePair(folder, Phantom.head(3, 40, 1), grid, Trials.motion(grid, 20, 6, 1));
    Files.move(folder.resolve("moving.nii"), folder.resolve("<b>&.nii"));
    Run.of(folder, "register fixed.nii <b>&.nii -o out").succeeds();
    String page = Files.readString(folder.resolve("out/report.html"));
    assertTrue(
        page.contains("&lt;b&gt;&amp;.nii") && page.contains("<svg") && !page.contains("://"));

    BufferedImage overlay = screenshot(page);
    assertTrue(count(overlay, (red, green) -> red > green + 80) > 5000, "magenta");
    assertTrue(count(overlay, (red, green) -> green > red + 80) > 5000, "green");
    BufferedImage checkerboard =
        screenshot(page.replace("id=\"checkerboard\"", "id=\"checkerboard\" checked"));
    BufferedImage difference =
        screenshot(page.replace("id=\"difference\"", "id=\"difference\" checked"));
    assertTrue(count(checkerboard, (red, green) -> Math.abs(red - green) > 80) < 2000, "grey");
    assertTrue(
        count(difference, (red, _) -> red < 30)
            > count(checkerboard, (red, _) -> red < 30) + 20_000,
        "black where aligned");
  }

  @Test
  void unlikeContrastsOpenOnEdges() throws Exception {
    Grid grid = Grid.of(96, 96);
    ScalarImage head = Phantom.head(2, 96, 1).on(grid);
    float top = Intensities.of(head.values()).high();
    float[] turned = head.values().clone();
    for (int i = 0; i < turned.length; i++) {
      turned[i] = (float) Math.abs(Math.sin(4 * turned[i] / top));
    }
    BufferedImage shown =
        screenshot(
            new Report("")
                .comparison(
                    Scan.of(head, Workers.SERIAL),
                    Scan.of(new ScalarImage(grid, turned), Workers.SERIAL),
                    AffineTransform.identity(2),
                    Workers.SERIAL)
                .finish(""));
    long orange = count(shown, (red, green) -> red > 230 && red > green + 40);
    assertTrue(orange > 1000 && orange < 60_000, "thin orange lines: " + orange);
    assertEquals(0, count(shown, (red, green) -> green > red + 80), "green");
  }

  @Test
  void wordsStayWholeAndCountsHaveNoFractions() throws Exception {
    Plot counted =
        Plot.of("Blocks", "level", "blocks")
            .withLine("", new double[] {0, 1, 2}, new double[] {1, 3, 2});
    String page =
        new Report("A result")
            .facts(Map.of("Interpolation", "a/long/path/".repeat(12)))
            .check(Evidence.NONE.withFigure("agreeing", 1, "").withPlot(counted))
            .section("More", Evidence.NONE.withFigure("misfit of the blocks", 0.123, "voxels"))
            .table(
                List.of("name", "verdict", "similarity", "method", "reasons"),
                List.of(
                    List.of(
                        "participant0001",
                        "doubtful",
                        "1.2345",
                        "intensity",
                        "Blocks are disagreeing. ".repeat(9))),
                _ -> Optional.of(URI.create("a/report.html")))
            .finish("");
    assertFalse(Pattern.compile("<text[^>]*>\\d*\\.\\d").matcher(page).find(), "a fraction");
    String quoted = page.replace("&", "&amp;").replace("\"", "&quot;");
    String found = open(MEASURE.replace("PAGE", quoted), "--dump-dom").out();
    assertTrue(found.matches("(?s).*<body>[1-9]\\d+ words, faults: \\[\\].*"), found);
  }
}
