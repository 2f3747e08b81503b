package org.isophase.cli.internal;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Cluster;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Shard;

/**
 * Starts the optional Spark module in a process of its own, so that none of its classes load here.
 */
final class SparkDriver implements Cluster {
  private static final String VARIABLE = "ISOPHASE_SPARK";

  /** Spark reaches into these, and its own launcher opens them. */
  private static final List<String> OPENED =
      List.of(
          "java.lang",
          "java.lang.invoke",
          "java.lang.reflect",
          "java.io",
          "java.net",
          "java.nio",
          "java.util",
          "java.util.concurrent",
          "java.util.concurrent.atomic",
          "jdk.internal.ref",
          "sun.nio.ch",
          "sun.nio.cs");

  @Override
  public String run(JobDescription job, Arguments arguments, int rows, JobContext context)
      throws InputException {
    String master = arguments.get(Shard.SPARK);
    Path home = Path.of(System.getProperty("isophase.home", "")).toAbsolutePath();
    Path module =
        Optional.ofNullable(System.getenv(VARIABLE))
            .filter(value -> !value.isEmpty())
            .map(Path::of)
            .orElse(home.resolve("spark"))
            .toAbsolutePath();
    if (!Files.exists(module.resolve("isophase-spark.jar"))) {
      throw new InputException(
          "--spark",
          "the Spark module is not in " + module,
          "build it with './mvnw -f spark package', and name spark/target/module in " + VARIABLE);
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home", ""), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir")));
    OPENED.forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    command.addAll(
        List.of(
            "-Dspark.master=" + master,
            "-Dspark.ui.enabled=false",
            "-Dspark.isophase.job=" + job.id(),
            "-Dspark.isophase.rows=" + rows));
    command.addAll(
        List.of(
            "-cp",
            module.resolve("isophase-spark.jar")
                + File.pathSeparator
                + module.resolve("jars")
                + File.separator
                + "*",
            "org.isophase.spark.SparkBatch"));
    command.add(home.resolve("bin/isophase").toString());
    command.addAll(JobCommand.words(job, arguments, option -> option != Shard.SPARK));
    command.addAll(context.isReplacing() ? List.of("--force") : List.of());
    try {
      return follow(
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start(),
          master,
          context.monitor());
    } catch (IOException e) {
      throw InputException.reading(module, e);
    }
  }

  private static String follow(Process driver, String master, Monitor monitor)
      throws IOException, InputException {
    String complaint = "Spark's driver ended early";
    try (BufferedReader lines = driver.inputReader(StandardCharsets.UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String[] words = line.split(" ");
        if (line.matches("done \\d+ of \\d+")) {
          monitor.progress(
              Double.parseDouble(words[1]) / Double.parseDouble(words[3]),
              words[1] + " of " + words[3] + " shards");
        } else if (line.startsWith("failed: ")) {
          throw new InputException(
              "--spark " + master,
              "Spark " + line,
              "check the master's address and its workers; finished rows are kept");
        } else {
          complaint = line;
        }
      }
      return complaint;
    } finally {
      // The driver also stops by itself if this process dies, since its input closes then.
      driver.destroy();
    }
  }
}
