package org.isophase.spark;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;

/** Runs one shard where Spark puts it. */
record ShardTask(String job, List<String> arguments, int shards, Map<String, String> environment)
    implements Function<Integer, ShardTask.Outcome> {
  /** The exit status of a shard, and what it printed. */
  record Outcome(int status, String complaints) implements Serializable {}

  @Override
  public Outcome call(Integer shard) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(arguments);
    command.add(1, job);
    command.addAll(
        List.of(
            "--shard",
            shard + "/" + shards,
            "--threads",
            Integer.toString(TaskContext.get().cpus()),
            "--quiet",
            "--tethered"));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      int status = process.waitFor();
      if (status != 0 && status != 2 && status != 3) {
        // Spark tries a task that throws again, perhaps on another machine.
        throw new IOException(
            "shard " + shard + " ended with status " + status + ": " + printed.strip());
      }
      return new Outcome(status, printed);
    } finally {
      process.destroy();
    }
  }
}
