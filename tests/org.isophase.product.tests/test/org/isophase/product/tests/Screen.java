package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** A virtual display of 1280 by 800 pixels with one workbench on it, worked by xdotool. */
final class Screen implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(40);

  private final Path folder;
  private final Process server;
  private final String display;
  private Process workbench;

  Screen(Path folder) throws IOException {
    assumeTrue(
        Run.has("Xvfb") && Run.has("xdotool") && Run.has("import"),
        "Xvfb, xdotool or ImageMagick is missing");
    this.folder = folder;
    server =
        new ProcessBuilder(
                "Xvfb",
                "-displayfd",
                "1",
                "-screen",
                "0",
                "1280x800x24",
                "-nolisten",
                "tcp",
                "-noreset")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    display =
        ":"
            + new BufferedReader(
                    new InputStreamReader(server.getInputStream(), StandardCharsets.US_ASCII))
                .readLine();
  }

  void start(String... files) throws IOException {
    ProcessBuilder command =
        Run.command(folder, Stream.concat(Stream.of("workbench"), Stream.of(files)).toList());
    command
        .environment()
        .keySet()
        .removeAll(List.of("DBUS_SESSION_BUS_ADDRESS", "WAYLAND_DISPLAY"));
    command
        .environment()
        .putAll(
            Map.of(
                "DISPLAY",
                display,
                "XDG_STATE_HOME",
                folder.resolve("state").toString(),
                "ISOPHASE_DROPINS",
                Files.createDirectories(folder.resolve("dropins")).toString()));
    workbench =
        command
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log.txt").toFile())
            .start();
  }

  /** Waits for a window whose title matches, and gives it the keyboard. */
  void window(String title) throws Exception {
    await(
        "the window " + title,
        () ->
            xdotool("search", "--onlyvisible", "--name", title, "windowfocus", "--sync").status()
                == 0);
    // Menus follow the title by a turn of the event loop.
    Thread.sleep(400);
  }

  void keys(String... names) throws Exception {
    for (String name : names) {
      xdotool("key", name).succeeds();
      Thread.sleep(200);
    }
  }

  void type(String text) throws Exception {
    xdotool("type", "--delay", "25", text.replace("\n", "\r")).succeeds();
  }

  void click(int x, int y) throws Exception {
    xdotool("mousemove", Integer.toString(x), Integer.toString(y), "click", "1").succeeds();
    // Any sooner, and the next click would be a double one.
    Thread.sleep(450);
  }

  /** Answers a file dialog. */
  void choose(String dialog, Path file) throws Exception {
    window(dialog);
    keys("ctrl+l", "ctrl+a");
    type(file.toString());
    // GTK looks the name up in the background, and ignores a Return that comes before it has.
    await(
        dialog + " to close",
        () -> {
          Thread.sleep(500);
          if (!shows(dialog)) {
            return true;
          }
          xdotool("key", "Return");
          Thread.sleep(500);
          return !shows(dialog);
        });
  }

  boolean shows(String title) throws Exception {
    return xdotool("search", "--onlyvisible", "--name", title).status() == 0;
  }

  /** The share of the slice views' pixels that are strongly magenta or green. */
  double discord() throws Exception {
    Path file = folder.resolve("screen.png");
    run("import", "-window", "root", file.toString()).succeeds();
    int[] pixels = ImageIO.read(file.toFile()).getRGB(330, 110, 930, 360, null, 0, 930);
    return Arrays.stream(pixels)
            .filter(
                rgb ->
                    (rgb >> 16 & 255) == (rgb & 255)
                        && Math.abs((rgb >> 8 & 255) - (rgb & 255)) > 60)
            .count()
        / (double) pixels.length;
  }

  /** Waits for the workbench to end well and without a word. */
  void ends() throws Exception {
    assertTrue(workbench.waitFor(PATIENCE), "the workbench does not end");
    assertEquals("", Files.readString(folder.resolve("log.txt")));
    assertEquals(0, workbench.exitValue());
  }

  void await(String what, Callable<Boolean> condition) throws Exception {
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      assertTrue(
          System.nanoTime() < end && workbench.isAlive(),
          "waited in vain for " + what + "\n" + Files.readString(folder.resolve("log.txt")));
      Thread.sleep(150);
    }
  }

  @Override
  public void close() {
    if (workbench != null) {
      workbench.destroy();
      workbench.onExit().join();
    }
    server.destroy();
  }

  private Run xdotool(String... words) throws Exception {
    return run(
        Stream.concat(Stream.of("timeout", "10", "xdotool"), Stream.of(words))
            .toArray(String[]::new));
  }

  private Run run(String... words) throws Exception {
    ProcessBuilder command = new ProcessBuilder(words);
    command.environment().put("DISPLAY", display);
    return Run.of(command);
  }
}
