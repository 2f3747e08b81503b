package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Point;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.SocketException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A virtual display with one workbench on it, worked by xdotool. Every key and click is sent during
 * a {@link Glance} that shows its window to be ready, so none depends on time and none can reach
 * another window.
 */
final class Screen implements AutoCloseable {
  private static final Duration PATIENCE =
      Duration.ofSeconds(Long.getLong("isophase.patience", 90));

  private final Path folder;
  private final Xvfb server;
  private final Path socket;
  private Process workbench;

  private String lastSeen = "";
  private long lastClick;

  /** Looks, and perhaps acts. It returns false to be asked again. */
  private interface Step {
    boolean take(Glance glance) throws Exception;
  }

  Screen(Path folder) throws IOException {

    this.folder = folder;
    socket = folder.resolve("probe");
    Glance.installProbe(Files.createDirectories(folder.resolve("dropins")));
    // Animations cost time, and GTK complains of keys for a field that is still sliding into view.
    Files.writeString(
        Files.createDirectories(folder.resolve("config/gtk-3.0")).resolve("settings.ini"),
        "[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n");
    server = new Xvfb(folder);
  }

  void start(String... files) throws IOException {
    start(Map.of(), files);
  }

  /** Starts a workbench, in place of any that is left. */
  void start(Map<String, String> variables, String... files) throws IOException {
    stop();
    Files.deleteIfExists(socket);
    ProcessBuilder command =
        Run.command(folder, Stream.concat(Stream.of("workbench"), Stream.of(files)).toList());
    Map<String, String> environment = command.environment();
    environment.keySet().removeAll(List.of("DBUS_SESSION_BUS_ADDRESS", "WAYLAND_DISPLAY"));
    environment.put("DISPLAY", server.display());
    environment.put("PROBE_SOCKET", socket.toString());
    environment.put("XDG_STATE_HOME", folder.resolve("state").toString());
    environment.put("XDG_CONFIG_HOME", folder.resolve("config").toString());
    environment.put("XDG_DATA_HOME", folder.resolve("data").toString());
    environment.put("ISOPHASE_DROPINS", folder.resolve("dropins").toString());
    // The optimising compiler would cost more than it saves on such small images. With this heap,
    // a modest image is beyond memory.
    environment.put(
        "ISOPHASE_JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1 -Disophase.scalar=true");
    environment.putAll(variables);
    workbench =
        command
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log.txt").toFile())
            .start();
  }

  /** Exports the selected run. */
  void export(Path result) throws Exception {
    keys("ctrl+e");
    choose("Export the result", result);
    sees("Exported to " + Pattern.quote(result.toString()));
    window("Isophase $");
  }

  /** Installs a drop-in by the menu. */
  void install(Path jar) throws Exception {
    keys("ctrl+i");
    choose("Install a plug-in", jar);
    sees("^Label:Installed ");
    window("Isophase $");
  }

  /** Waits for a window whose title matches and for the end of all work. Input then goes to it. */
  void window(String pattern) throws Exception {

    until("the window " + pattern, glance -> glance.isIdle() && focus(pattern));
  }

  /** The same while work is running. */
  void busyWindow(String pattern) throws Exception {

    until("the window " + pattern, _ -> focus(pattern));
  }

  /**
   * Presses keys in the window that was last waited for. Those with spaces between them arrive at
   * once.
   */
  void keys(String... names) throws Exception {
    for (String name : names) {
      until("the key " + name, _ -> send(("key " + name).split(" ")));
    }
  }

  void type(String text) throws Exception {
    until("typing", _ -> send("type", "--delay", "1", text.replace("\n", "\r")));
  }

  /** Waits for a widget whose {@linkplain Glance.Widget words} match, and returns them. */
  String sees(String pattern) throws Exception {
    return widget(pattern).words();
  }

  /** The words of all widgets that match now. */
  List<String> all(String pattern) throws Exception {
    return widgets(pattern).stream().map(Glance.Widget::words).toList();
  }

  Rectangle bounds(String pattern) throws Exception {
    return widget(pattern).bounds();
  }

  List<Rectangle> allBounds(String pattern) throws Exception {
    return widgets(pattern).stream().map(Glance.Widget::bounds).toList();
  }

  /** Clicks the middle of a widget, once it is enabled. */
  void click(String pattern) throws Exception {
    click(pattern, 0.5, 0.5);
  }

  /** Clicks at shares of a widget's width and height. */
  void click(String pattern, double across, double down) throws Exception {
    mouse(pattern, box -> at(box, across, down) + " click 1");
  }

  /** Drags with a button between places given as shares of a widget's width and height. */
  void drag(String pattern, int button, double... path) throws Exception {
    mouse(pattern, box -> at(box, path[0], path[1]) + " mousedown " + button);
    for (int i = 2; i < path.length; i += 2) {
      input(at(bounds(pattern), path[i], path[i + 1]));
    }
    input("mouseup " + button);
  }

  /** Presses the left button at the first of some pixels of the screen, and lets go at the last. */
  void stroke(Point... path) throws Exception {
    mouse("^Shell:", _ -> "mousemove " + path[0].x + " " + path[0].y + " mousedown 1");
    for (Point next : List.of(path).subList(1, path.length)) {
      input("mousemove " + next.x + " " + next.y);
    }
    input("mouseup 1");
  }

  /**
   * Drags files from another window onto the middle of the workbench. That window allows a move,
   * after which a file manager would delete them, so the workbench must answer that it has copied
   * them.
   */
  void drop(Path... files) throws Exception {
    until(
        "the offer",
        glance -> {
          glance.offer(files);
          return true;
        });
    Rectangle offer = bounds("^Label:The files wait");
    input(at(offer, 0.1, 0.5) + " mousedown 1");
    // GTK sees a drag, and then a target, only on a later motion than the one that got there.
    wiggle(offer, "^Label:The files are");
    wiggle(new Rectangle(Xvfb.WIDTH / 2, Xvfb.HEIGHT / 5, 100, 10), "^Label:The files are over");
    input("mouseup 1");
    assertEquals("Label:The files were copied", sees("^Label:The files were"));
  }

  /** Opens a menu by its key, and chooses an entry by the beginnings of the names on the way. */
  void menu(String key, String... names) throws Exception {
    keys("alt+" + key);
    String path = "^Menu:[^/]*/";
    for (String name : names) {
      String level = path;
      until(
          name + " in the menu",
          glance -> {
            List<Glance.Widget> entries =
                glance.find(level + "[^/]*$").stream().filter(Glance.Widget::enabled).toList();
            int at =
                glance.find(level + name).stream()
                    .mapToInt(entries::indexOf)
                    .findFirst()
                    .orElse(-1);
            return at >= 0 && send(("key Home" + " Down".repeat(at) + " Return").split(" "));
          });
      path += name + "[^/]*/";
    }
  }

  /** Chooses an entry of a list that drops down, counted from 0. */
  void pick(String pattern, int index) throws Exception {
    click(pattern);
    keys("Home" + " Down".repeat(index), "Return");
  }

  /** Replaces the text of a field. */
  void fill(String pattern, String text) throws Exception {
    click(pattern);
    keys("ctrl+a");
    type(text);
  }

  /** Answers a file dialog. Input then goes to no window until one is waited for. */
  void choose(String dialog, Path file) throws Exception {
    busyWindow(dialog);
    keys("ctrl+l", "ctrl+a");
    type(file.toString());
    // GTK looks the name up in the background and ignores a Return until it has, so it may take
    // several.
    until(dialog + " to close", _ -> !shows(dialog) || !send("key", "Return"), true);
  }

  private boolean shows(String pattern) throws Exception {
    Run search = server.xdotool("search", "--onlyvisible", "--name", pattern);
    assertEquals("", search.err());
    return search.status() == 0;
  }

  /** The share of a widget's pixels whose colour 0xRRGGBB passes a test. */
  double share(String pattern, IntPredicate test) throws Exception {
    return share(bounds(pattern), test);
  }

  private double share(Rectangle box, IntPredicate test) throws Exception {
    int[] pixels = picture().getRGB(box.x, box.y, box.width, box.height, null, 0, box.width);
    return Arrays.stream(pixels).map(rgb -> rgb & 0xffffff).filter(test).count()
        / (double) pixels.length;
  }

  /** The share of the first slice view's pixels that are strongly magenta or green. */
  double discord() throws Exception {
    return discord(bounds("^Canvas:$"));
  }

  double discord(Rectangle view) throws Exception {
    return share(
        view, rgb -> rgb >> 16 == (rgb & 255) && Math.abs((rgb >> 8 & 255) - (rgb & 255)) > 60);
  }

  BufferedImage picture() throws IOException {
    return server.picture();
  }

  /** Waits for the workbench to end well and without a word. */
  void ends() throws Exception {
    assertTrue(workbench.waitFor(PATIENCE), "the workbench does not end");
    isSilent();
    assertEquals(0, workbench.exitValue());
  }

  /** Checks that the workbench has printed nothing, not even one of GTK's complaints. */
  void isSilent() throws IOException {
    assertEquals("", Files.readString(folder.resolve("log.txt")));
  }

  void await(String what, Callable<Boolean> condition) throws Exception {
    long end = System.nanoTime() + PATIENCE.toNanos();
    for (int pause = 25; !condition.call(); pause = Math.min(400, 2 * pause)) {
      assertTrue(
          System.nanoTime() < end && workbench.isAlive(),
          "waited in vain for "
              + what
              + "\n"
              + Files.readString(folder.resolve("log.txt"))
              + lastSeen);
      Thread.sleep(pause);
    }
  }

  @Override
  public void close() {
    stop();
    server.close();
  }

  void stop() {
    if (workbench != null) {
      workbench.destroyForcibly();
      workbench.onExit().join();
    }
  }

  private void until(String what, Step step) throws Exception {
    until(what, step, false);
  }

  private void until(String what, Step step, boolean mayEnd) throws Exception {
    await(
        what,
        () -> {
          try (Glance glance = new Glance(socket, PATIENCE)) {
            lastSeen = glance.toString();
            // Either would otherwise show only much later, far from its cause.
            isSilent();
            assertFalse(lastSeen.contains("Isophase has a fault"), lastSeen);
            return step.take(glance);
          } catch (SocketException | ClosedChannelException _) {
            // The workbench has not started yet, or has ended.
            return mayEnd && !workbench.isAlive();
          }
        });
  }

  private List<Glance.Widget> widgets(String pattern) throws Exception {
    List<Glance.Widget> found = new ArrayList<>();
    until(
        "a look",
        glance -> {
          found.addAll(glance.find(pattern));
          return true;
        });
    return found;
  }

  private Glance.Widget widget(String pattern) throws Exception {
    List<Glance.Widget> found = new ArrayList<>();
    until(pattern, glance -> found.addAll(glance.find(pattern)));
    return found.getFirst();
  }

  private void mouse(String pattern, Function<Rectangle, String> action) throws Exception {
    // Any sooner, and this would be a double click.
    Thread.sleep(Math.max(0, 450 - (System.nanoTime() - lastClick) / 1_000_000));
    until(
        pattern + " to be enabled",
        glance -> {
          Optional<Glance.Widget> target =
              glance.find(pattern).stream().filter(Glance.Widget::enabled).findFirst();
          return target.isPresent() && send(action.apply(target.get().bounds()).split(" "));
        });
    lastClick = System.nanoTime();
  }

  private void input(String action) throws Exception {
    until(action, _ -> send(action.split(" ")));
  }

  /** Moves the mouse to and fro in a box until a widget shows. */
  private void wiggle(Rectangle box, String pattern) throws Exception {
    String moves = at(box, 0.5, 0.5) + " " + at(box, 0.7, 0.5);
    until(pattern, glance -> !glance.find(pattern).isEmpty() || !send(moves.split(" ")));
  }

  private static String at(Rectangle box, double across, double down) {
    return "mousemove "
        + (box.x + (int) (across * box.width))
        + " "
        + (box.y + (int) (down * box.height));
  }

  private boolean focus(String title) throws Exception {
    return server.xdotool("search", "--onlyvisible", "--name", title, "windowfocus").status() == 0;
  }

  private boolean send(String... words) throws Exception {
    server.xdotool(words).succeeds();
    return true;
  }
}
