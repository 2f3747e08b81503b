package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A master and two workers of Spark's own, as processes on loopback. */
class SparkTest {
  private static final Path MODULE = Run.CHECKOUT.resolve("spark/target/module");
  private static final int ROWS = 6;

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  @Test
  void resultsEqualTheLocalOnesThoughAWorkerIsKilled() throws Exception {
    assumeTrue(Files.exists(MODULE.resolve("isophase-spark.jar")), "the Spark module is not built");
    Pairs.write(folder, ROWS);
    Plugin.returning("guess", "AffineTransform.translation(2, 0)")
        .writeInto(folder.resolve("dropins"));
    String options = "batch pairs.csv --method guess,intensity -o ";
    Run.of(command(options + "local")).succeeds();
    try {
      daemon("master", "master.Master", "--port", "0");
      String master = awaitLog("master", "spark://127\\.0\\.0\\.1:[1-9]\\d*");
      List<Process> workers = new ArrayList<>();
      for (String name : List.of("a", "b")) {
        workers.add(
            daemon(
                name,
                "worker.Worker",
                "--cores",
                "1",
                "--memory",
                "1g",
                "--work-dir",
                folder.resolve(name).toString(),
                master));
        awaitLog(name, "Successfully registered");
      }
      Process batch =
          command(options + "spark --spark " + master)
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("batch.log").toFile())
              .start();
      started.add(batch);
      // The worker dies, with its executor, while it is running a shard.
      Process victim = workers.getFirst();
      while (batch.isAlive()
          && victim
              .descendants()
              .noneMatch(
                  child -> child.info().commandLine().orElse("").contains("isophase.home"))) {
        Thread.sleep(10);
      }
      assertTrue(batch.isAlive(), Files.readString(folder.resolve("batch.log")));
      List<ProcessHandle> executors = victim.children().toList();
      victim.destroyForcibly();
      executors.forEach(ProcessHandle::destroyForcibly);
      assertTrue(batch.waitFor(3, TimeUnit.MINUTES));
      assertEquals(0, batch.exitValue(), Files.readString(folder.resolve("batch.log")));
      Pairs.assertSame(folder.resolve("local"), folder.resolve("spark"), ROWS);
    } finally {
      for (Process process : started) {
        List<ProcessHandle> below = process.descendants().toList();
        process.destroyForcibly().waitFor();
        below.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }

  private ProcessBuilder command(String line) {
    return placed(Run.command(folder, List.of(line.split(" "))));
  }

  private ProcessBuilder placed(ProcessBuilder command) {
    command
        .environment()
        .putAll(
            Map.of(
                "ISOPHASE_SPARK",
                MODULE.toString(),
                "ISOPHASE_DROPINS",
                "dropins",
                "SPARK_HOME",
                MODULE.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_DIRS",
                folder.toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    return command;
  }

  private Process daemon(String name, String type, String... arguments) throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                MODULE + "/jars/*",
                "org.apache.spark.deploy." + type,
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0"));
    words.addAll(List.of(arguments));
    started.add(
        placed(new ProcessBuilder(words))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(name + ".log").toFile())
            .start());
    return started.getLast();
  }

  private String awaitLog(String name, String pattern) throws Exception {
    for (int tries = 0; ; tries++) {
      String log = Files.readString(folder.resolve(name + ".log"));
      Matcher found = Pattern.compile(pattern).matcher(log);
      if (found.find()) {
        return found.group();
      }
      assertTrue(tries < 600 && started.getLast().isAlive(), log);
      Thread.sleep(100);
    }
  }
}
