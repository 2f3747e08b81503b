package org.example.library;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlignTest {
  private static final Grid GRID = Grid.of(48, 48, 48);
  private static final Phantom HEAD = Phantom.head(3, 48, 1);
  @TempDir Path folder;

  @Test
  void bringsBackAHalfTurn() throws Exception {
    Path output = align(HEAD.moved(Trials.motion(GRID, 170, 3, 1)));
    ScalarImage back = Engine.load().read(output).brightness(0, Workers.SERIAL);
    assertEquals(
        1,
        Similarity.of(HEAD.on(GRID), back, AffineTransform.identity(3), Workers.SERIAL)
            .correlation(),
        0.02);
  }

  @Test
  void writesNothingForAnotherObject() throws Exception {
    assertFalse(Files.exists(align(Phantom.blobs(3, 60, 4, 44, 3, 1))));
  }

  @Test
  void runsWithoutOsgi() {
    assertThrows(ClassNotFoundException.class, () -> Class.forName("org.osgi.framework.Bundle"));
  }

  private Path align(Phantom moving) throws InputException {
    Path output = folder.resolve("out.nrrd");
    Align.main(
        new String[] {write(HEAD, "fixed.nii"), write(moving, "moving.mha"), output.toString()});
    return output;
  }

  private String write(Phantom scene, String name) throws InputException {
    Engine.load()
        .write(
            Image.of(scene.on(GRID, 0.01, name.length()), PixelType.FLOAT32, Workers.SERIAL),
            folder.resolve(name));
    return folder.resolve(name).toString();
  }
}
