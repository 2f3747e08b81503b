package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens in a real window while something is being opened, and in the moment after. */
class WorkbenchOpeningTest {
  private static final Path RELEASE = Run.CHECKOUT.resolve("tests/fixtures/0.1.0");

  @TempDir Path folder;

  @Test
  void aShortcutWorksAsSoonAsTheProjectShows() throws Exception {
    try (Screen screen = new Screen(folder)) {
      screen.start(RELEASE.resolve("project.isophase").toString());
      screen.busyWindow("^project.isophase - aligned");
      screen.keys("ctrl+e");
      screen.choose("Export the result", folder.resolve("out"));
      screen.sees("Exported to");
    }
    assertTrue(Files.exists(folder.resolve("out/displacement.nii.gz")));
  }

  @Test
  void warningsAndANewStartOutlastTheOpening() throws Exception {
    for (String name : List.of("project.isophase", "moving.nii.gz")) {
      Files.copy(RELEASE.resolve(name), folder.resolve(name));
    }
    writeWithTwoGeometries(folder.resolve("fixed.nii.gz"));
    Path frames = Files.createDirectory(folder.resolve("frames"));
    for (String name : List.of("1.nii.gz", "2.nii.gz")) {
      Files.copy(RELEASE.resolve("moving.nii.gz"), frames.resolve(name));
    }
    try (Screen screen = new Screen(folder)) {
      screen.start("project.isophase");
      screen.window("^project.isophase - aligned");
      // The moving image is read after the fixed one, by a task of its own.
      screen.sees("^Label: Warning: .*fixed.nii.gz");

      screen.keys("ctrl+d m Left");
      screen.window("Unsaved work");
      screen.keys("Escape");
      screen.window("^[*]project.isophase");
      screen.keys("ctrl+z");

      screen.menu("f", "Open a Folder");
      screen.choose("Open a folder", frames);
      screen.window("Question");
      screen.keys("alt+t");
      screen.window("Stitch");
      screen.sees("^Text:.*/frames ");
      screen.keys("Escape");
      screen.window("^project.isophase");
      screen.keys("ctrl+shift+o");
      screen.choose("Open a folder", frames);
      screen.window("Question");
      screen.keys("alt+f");
      screen.sees("^Label:Frame 0 \\(0 to 1");
    }
  }

  /** The release's fixed image, with a qform that puts it elsewhere than its sform does. */
  private static void writeWithTwoGeometries(Path file) throws IOException {
    try (var in = new GZIPInputStream(Files.newInputStream(RELEASE.resolve("fixed.nii.gz")));
        var out = new GZIPOutputStream(Files.newOutputStream(file))) {
      ByteBuffer header = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
      out.write(header.putShort(252, (short) 1).putShort(254, (short) 1).putFloat(268, 50).array());
    }
  }
}
