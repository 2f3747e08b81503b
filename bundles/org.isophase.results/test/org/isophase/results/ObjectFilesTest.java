package org.isophase.results;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InvalidClassException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.io.FileTree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObjectFilesTest {
  @Test
  void aFieldComesBackAsItWas(@TempDir Path folder) throws IOException {
    float[][] steps = {{0, 1, 0.5f, 0}, {0.25f, 0, 0, 1}};
    var field = new DisplacementField(Grid.of(2, 2), steps, AffineTransform.scaling(2, 3));
    ObjectFiles.write(folder.resolve("field"), field);
    var read = (DisplacementField) ObjectFiles.read(folder.resolve("field"), List.of());
    assertArrayEquals(field.apply(0.4, 0.3), read.apply(0.4, 0.3));
    assertEquals(List.of("field"), FileTree.entries(folder));
  }

  @Test
  void aForeignClassIsRefused(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("map");
    ObjectFiles.write(file, new HashMap<String, String>());
    assertThrows(InvalidClassException.class, () -> ObjectFiles.read(file, List.of()));
  }
}
