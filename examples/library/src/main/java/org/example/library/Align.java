package org.example.library;

import java.nio.file.Path;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.Engine;
import org.isophase.engine.Task;
import org.isophase.image.Image;

/** Aligns one scan to another from any pose, and writes it only if the result can be trusted. */
public final class Align {
  private Align() {}

  /** Takes the fixed file, the moving file and the output. */
  public static void main(String[] files) throws InputException {
    Engine engine = Engine.load();
    Image fixed = engine.read(Path.of(files[0]));
    Image moving = engine.read(Path.of(files[1]));
    Alignment found = engine.register(Task.of(fixed, moving).model(Model.RIGID));
    System.out.println(found.verdict());
    if (found.verdict().isAligned()) {
      engine.write(found.registered(), Path.of(files[2]));
    }
  }
}
