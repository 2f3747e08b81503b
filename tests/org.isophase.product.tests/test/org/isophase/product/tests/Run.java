package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A finished run of the packaged command. */
record Run(int status, String out, String err) {
  static final Path HOME = Path.of(System.getProperty("isophase.home"));
  static final Path CHECKOUT = Path.of(System.getProperty("isophase.checkout", ""));
  static final String PYTHON = "/usr/bin/python3";

  private static final Map<String, Boolean> IMPORTABLE = new ConcurrentHashMap<>();

  /** Runs in a folder, with the words of a line as arguments. */
  static Run of(Path folder, String line) throws IOException, InterruptedException {
    return of(command(folder, List.of(line.split(" "))));
  }

  static ProcessBuilder command(Path folder, List<String> arguments) {
    List<String> words = new ArrayList<>(arguments);
    words.addFirst(HOME.resolve("bin/isophase").toString());
    return new ProcessBuilder(words).directory(folder.toFile());
  }

  static Run of(ProcessBuilder command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("out", ".txt");
    Path err = Files.createTempFile("err", ".txt");
    Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertTrue(process.waitFor(5, TimeUnit.MINUTES), "the process hangs");
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** Runs another program, which must succeed. */
  static Run program(Path folder, String line) throws IOException, InterruptedException {
    return of(new ProcessBuilder(line.split(" ")).directory(folder.toFile())).succeeds();
  }

  /** Runs the system's Python in the checkout; the test is skipped if it lacks the readers. */
  static Run python(String... arguments) throws IOException, InterruptedException {
    needsPython("nibabel", "pydicom", "tifffile", "h5py", "scipy");
    return of(new ProcessBuilder(
                Stream.concat(Stream.of(PYTHON, "-B"), Stream.of(arguments)).toList())
            .directory(CHECKOUT.toFile()))
        .succeeds();
  }

  /** Skips the test unless the system's Python has these packages. */
  static void needsPython(String... packages) {
    for (String name : packages) {
      assumeTrue(IMPORTABLE.computeIfAbsent(name, Run::isImportable), PYTHON + " lacks " + name);
    }
  }

  /** Skips the test unless these programs are on the path. */
  static void needs(String... programs) {
    for (String program : programs) {
      assumeTrue(has(program), program + " is not installed");
    }
  }

  private static boolean isImportable(String name) {
    String look = "import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))";
    try {
      return new ProcessBuilder(PYTHON, "-B", "-c", look, name).start().onExit().join().exitValue()
          == 0;
    } catch (IOException _) {
      return false;
    }
  }

  /** Runs with options for Java. */
  static Run with(String options, Path folder, String line)
      throws IOException, InterruptedException {
    ProcessBuilder command = command(folder, List.of(line.split(" ")));
    command.environment().put("ISOPHASE_JAVA_OPTS", options);
    return of(command);
  }

  /** Whether a program is on the path. */
  static boolean has(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }

  Run succeeds() {
    assertEquals(0, status, out + err);
    return this;
  }

  /** Checks for status 2 and one line that holds these words. */
  void isRefused(String... words) {
    assertEquals(2, status, out + err);
    assertEquals("", out);
    assertEquals(1, err.lines().count(), err);
    for (String word : words) {
      assertTrue(err.contains(word), err);
    }
  }
}
