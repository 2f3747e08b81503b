package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The start-up cache divides the code between Java's two compilers. A mistake only costs time. */
class CompilersTest {
  private static final String QUICK = "1";
  private static final String OPTIMISING = "4";

  @TempDir Path folder;

  @Test
  void everyHotLoopExists() throws IOException, ClassNotFoundException {
    List<JsonElement> loops =
        JsonParser.parseString(Files.readString(Run.HOME.resolve("lib/hot-loops.json")))
            .getAsJsonArray()
            .get(0)
            .getAsJsonObject()
            .getAsJsonArray("match")
            .asList();
    assertFalse(loops.isEmpty());
    List<URL> jars = new ArrayList<>();
    try (var plugins = Files.newDirectoryStream(Run.HOME.resolve("plugins"))) {
      for (Path jar : plugins) {
        jars.add(jar.toUri().toURL());
      }
    }
    try (var product = new URLClassLoader(jars.toArray(URL[]::new))) {
      for (JsonElement loop : loops) {
        String[] parts = loop.getAsString().split("::");
        Class<?> owner = Class.forName(parts[0], false, product);
        assertTrue(
            Arrays.stream(owner.getDeclaredMethods())
                .anyMatch(own -> own.getName().equals(parts[1])),
            loop + " is gone");
      }
    }
  }

  @Test
  void hotLoopsAloneAreOptimisedAndTheBytesStayTheSame() throws IOException, InterruptedException {
    Run.of(folder, "demo brains -o .").succeeds();
    String job = "register atlas.nii.gz sub-3.nii.gz --model deformable -q -o ";
    // With -Xbatch a thread waits for its method, so the log does not depend on the machine's load.
    String log = Run.with("-Xbatch -XX:+PrintCompilation", folder, job + "mixed").succeeds().out();
    assertTrue(tiersOf("ScalarKernels::combineShort", log).contains(OPTIMISING));
    assertEquals(Set.of(QUICK), tiersOf("AffineTransform::then", log));

    Run.with("-XX:TieredStopAtLevel=1", folder, job + "quick --threads 1").succeeds();
    for (String name : List.of("displacement", "registered", "uncertainty")) {
      Path file = Path.of(name + ".nii.gz");
      assertEquals(
          -1,
          Files.mismatch(
              folder.resolve("mixed").resolve(file), folder.resolve("quick").resolve(file)),
          name);
    }
  }

  @Test
  void whatRunsLongIsOptimisedEverywhere() throws IOException, InterruptedException {
    assertTrue(optimisesEverything("python ."));
    assertTrue(optimisesEverything("convert in.zarr out.tif"));
    assertFalse(optimisesEverything("convert in.tif out.tif"));
  }

  /** Java ends once it has printed its version. */
  private boolean optimisesEverything(String line) throws IOException, InterruptedException {
    return Run.with("-XX:+PrintCommandLineFlags --version", folder, line)
        .succeeds()
        .out()
        .contains("-XX:-AOTReplayTraining");
  }

  private static Set<String> tiersOf(String method, String log) {
    return Pattern.compile(" (\\d) +[\\w.]+\\." + method + " ")
        .matcher(log)
        .results()
        .map(found -> found.group(1))
        .collect(Collectors.toSet());
  }
}
