package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import javax.imageio.ImageIO;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a report in Chromium and looks at the pixels. */
class BrowserTest {
  private static final Path CHROMIUM = Path.of("/usr/bin/chromium");

  @TempDir Path folder;

  private BufferedImage screenshot(String page) throws Exception {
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
                "--screenshot=" + folder.resolve("page.png"),
                file.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      // Chromium's sandbox does not start for root.
      command.add(1, "--no-sandbox");
    }
    Run.of(new ProcessBuilder(command)).succeeds();
    return ImageIO.read(folder.resolve("page.png").toFile());
  }

  /** How many pixels have a red and a green level that pass a test. */
  private static long count(BufferedImage picture, BiFunction<Integer, Integer, Boolean> test) {
    int[] pixels =
        picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth());
    return Arrays.stream(pixels).filter(rgb -> test.apply(rgb >> 16 & 255, rgb >> 8 & 255)).count();
  }

  @Test
  void eachViewIsDrawn() throws Exception {
    assumeTrue(Files.isExecutable(CHROMIUM), "Chromium is not installed");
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
}
