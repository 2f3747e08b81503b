package org.isophase.benchmarks;

import java.nio.file.Path;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.Task;

/** Times a program that reads two files, registers them and writes the image, again and again. */
public final class WarmCalls {
  private static final int CALLS = 10;

  private WarmCalls() {}

  /** Takes the fixed, the moving and the written file. Prints the first and last call's seconds. */
  public static void main(String[] files) throws InputException {
    Engine engine = Engine.load();
    double[] seconds = new double[CALLS];
    for (int call = 0; call < CALLS; call++) {
      long start = System.nanoTime();
      Task task = Task.of(engine.read(Path.of(files[0])), engine.read(Path.of(files[1])));
      engine.write(engine.register(task).registered(), Path.of(files[2]));
      seconds[call] = (System.nanoTime() - start) / 1e9;
    }
    System.out.println(seconds[0] + " " + seconds[CALLS - 1]);
  }
}
