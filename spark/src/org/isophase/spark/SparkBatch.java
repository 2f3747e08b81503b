package org.isophase.spark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Runs a job of Isophase on Spark, a shard in each task. A task starts Isophase as a process, so
 * the cluster's own Java and libraries do not matter. A task that is tried again finds its finished
 * items done.
 */
public final class SparkBatch {
  /**
   * Several shards for each core even out slow pairs; much smaller ones would pay more for starting
   * Java.
   */
  private static final int SHARDS_PER_CORE = 4;

  private static final int ITEMS_PER_SHARD = 50;

  /** The one argument by which {@code isophase --spark} says that it sends rounds on the input. */
  private static final String SERVE = "rounds";

  private final JavaSparkContext spark;
  private final AtomicInteger done = new AtomicInteger();
  private volatile int shards;

  private SparkBatch(JavaSparkContext spark) {
    this.spark = spark;
    spark
        .sc()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd end) {
                if (end.taskInfo().successful()) {
                  System.out.println("done " + done.incrementAndGet() + " of " + shards);
                }
              }
            });
  }

  /**
   * Takes the path of {@code bin/isophase}, and then the arguments of {@code batch} with absolute
   * paths.
   */
  public static void main(String[] arguments) {
    boolean serving = List.of(arguments).equals(List.of(SERVE));
    if (!serving && arguments.length < 4) {
      System.out.println(
          "usage: spark-submit isophase-spark.jar /path/bin/isophase /path/PAIRS.csv -o /path/DIR");
      System.exit(2);
    }
    BlockingQueue<Round> rounds = new LinkedBlockingQueue<>();
    if (serving) {
      Thread reader = new Thread(() -> readRounds(rounds));
      reader.setDaemon(true);
      reader.start();
    }
    SparkConf settings = new SparkConf().setAppName("isophase");
    settings.setIfMissing(
        "spark.jars", String.join(",", JavaSparkContext.jarOfClass(SparkBatch.class)));
    int status;
    try (JavaSparkContext spark = new JavaSparkContext(settings)) {
      SparkBatch driver = new SparkBatch(spark);
      while (serving) {
        driver.run(rounds.take());
        System.out.println("finished");
      }
      status = driver.run(new Round("batch", 0, List.of(arguments)));
    } catch (Exception e) {
      System.out.println(
          "failed: " + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
      status = 1;
    }
    System.exit(status);
  }

  /** Prints what the shards complain of, and returns the gravest of their exit statuses. */
  private int run(Round round) {
    int wanted =
        Math.max(SHARDS_PER_CORE * spark.defaultParallelism(), round.items() / ITEMS_PER_SHARD);
    shards =
        spark
            .getConf()
            .getInt(
                "spark.isophase.shards",
                round.items() > 0 ? Math.min(round.items(), wanted) : wanted);
    done.set(0);
    String dropins = System.getenv().getOrDefault("ISOPHASE_DROPINS", "");
    Map<String, String> environment =
        Map.of(
            "ISOPHASE_DROPINS",
            dropins.isEmpty() ? "" : Path.of(dropins).toAbsolutePath().toString(),
            "ISOPHASE_JAVA_OPTS",
            System.getenv().getOrDefault("ISOPHASE_JAVA_OPTS", ""));
    List<ShardTask.Outcome> outcomes =
        spark
            .parallelize(IntStream.rangeClosed(1, shards).boxed().toList(), shards)
            .map(new ShardTask(round.job(), round.arguments(), shards, environment))
            .collect();
    outcomes.stream()
        .flatMap(outcome -> outcome.complaints().lines())
        .distinct()
        .forEach(System.out::println);
    return outcomes.stream()
        .mapToInt(ShardTask.Outcome::status)
        .filter(status -> status > 0)
        .min()
        .orElse(0);
  }

  /** The input ends when the parent does, and the driver must not outlive it. */
  private static void readRounds(BlockingQueue<Round> rounds) {
    try (var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        rounds.add(Round.parse(line));
      }
    } catch (IOException e) {
      System.out.println("failed: " + e.getMessage());
    }
    System.exit(1);
  }
}
