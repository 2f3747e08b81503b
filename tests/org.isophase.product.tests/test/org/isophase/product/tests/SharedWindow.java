package org.isophase.product.tests;

import java.awt.Point;
import java.awt.Rectangle;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that take turns in one workbench, since starting it costs more than most of them do. Each
 * finds the window empty, and ends in {@link #close}. After one that fails, a new window starts.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SharedWindow {
  static final String EMPTY = "^Isophase $";
  static final String VIEW = "^Canvas:$";

  Screen screen;

  /** The workbench's own folder, which holds its drop-ins. */
  Path home;

  /** The test's own folder. */
  Path folder;

  private boolean empty;

  @BeforeAll
  void startScreen(@TempDir Path shared) throws IOException {
    home = shared;
    screen = new Screen(home);
  }

  @BeforeEach
  void takeWindow(@TempDir Path own) throws Exception {
    folder = own;
    if (!empty) {
      // The new window must not offer the work of a test that has failed.
      screen.stop();
      for (File copy :
          Objects.requireNonNullElse(
              home.resolve("state/isophase/unsaved").toFile().listFiles(), new File[0])) {
        Files.delete(copy.toPath());
      }
      screen.start();
    }
    empty = false;
    screen.window(EMPTY);
  }

  @AfterAll
  void quit() throws Exception {
    try (Screen _ = screen) {
      if (empty) {
        screen.keys("ctrl+q");
        screen.ends();
      }
    }
  }

  /** Empties the window, which must ask first exactly if there is unsaved work. */
  void close(boolean unsaved) throws Exception {
    screen.window("Isophase $");
    screen.keys("ctrl+w");
    if (unsaved) {
      screen.window("Unsaved work");
      screen.keys("alt+d");
    }
    screen.window(EMPTY);
    screen.isSilent();
    empty = true;
  }

  /** Clicks the middle of the fixed image, and so many pixels right of that of the moving one. */
  void markTheMiddles(int right) throws Exception {
    screen.sees("^Combo:Fit: ");
    List<Rectangle> views = screen.allBounds(VIEW);
    for (int i = 0; i < 2; i++) {
      screen.stroke(
          new Point(
              views.get(i).x + views.get(i).width / 2 + i * right,
              views.get(i).y + views.get(i).height / 2));
    }
  }

  /** Drops some of the test's files on the window, and waits for a window with a title. */
  void drop(String title, String... names) throws Exception {
    screen.drop(Stream.of(names).map(folder::resolve).toArray(Path[]::new));
    screen.window(title);
  }
}
