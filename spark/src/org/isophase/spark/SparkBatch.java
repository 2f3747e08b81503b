package org.isophase.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Runs {@code isophase batch} on Spark, a shard in each task. A task starts Isophase as a process,
 * so the cluster's own Java and libraries do not matter. A task that is tried again finds its
 * finished rows done, unless {@code --force} is given.
 */
public final class SparkBatch {
  /**
   * Several shards for each core even out slow pairs; much smaller ones would pay more for starting
   * Java.
   */
  private static final int SHARDS_PER_CORE = 4;

  private static final int ROWS_PER_SHARD = 50;
  private static final String ROWS = "spark.isophase.rows";

  private SparkBatch() {}

  /**
   * Takes the path of {@code bin/isophase}, and then the arguments of {@code batch} with absolute
   * paths.
   */
  public static void main(String[] arguments) {
    if (arguments.length < 4) {
      System.out.println(
          "usage: spark-submit isophase-spark.jar /path/bin/isophase /path/PAIRS.csv -o /path/DIR");
      System.exit(2);
    }
    SparkConf settings = new SparkConf().setAppName("isophase batch");
    if (settings.contains(ROWS)) {
      Thread tether = new Thread(SparkBatch::exitWithInput);
      tether.setDaemon(true);
      tether.start();
    }
    settings.setIfMissing(
        "spark.jars", String.join(",", JavaSparkContext.jarOfClass(SparkBatch.class)));
    List<ShardTask.Outcome> outcomes;
    try (JavaSparkContext spark = new JavaSparkContext(settings)) {
      outcomes = run(spark, List.of(arguments));
    } catch (Exception e) {
      System.out.println(
          "failed: " + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
      System.exit(1);
      return;
    }
    outcomes.stream()
        .flatMap(outcome -> outcome.complaints().lines())
        .distinct()
        .forEach(System.out::println);
    System.exit(
        outcomes.stream()
            .mapToInt(ShardTask.Outcome::status)
            .filter(status -> status > 0)
            .min()
            .orElse(0));
  }

  private static List<ShardTask.Outcome> run(JavaSparkContext spark, List<String> arguments) {
    SparkConf settings = spark.getConf();
    int rows = settings.getInt(ROWS, 0);
    int wanted = Math.max(SHARDS_PER_CORE * spark.defaultParallelism(), rows / ROWS_PER_SHARD);
    int shards =
        settings.getInt("spark.isophase.shards", rows > 0 ? Math.min(rows, wanted) : wanted);
    var done = new AtomicInteger();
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
    String dropins = System.getenv().getOrDefault("ISOPHASE_DROPINS", "");
    Map<String, String> environment =
        Map.of(
            "ISOPHASE_DROPINS",
            dropins.isEmpty() ? "" : Path.of(dropins).toAbsolutePath().toString(),
            "ISOPHASE_JAVA_OPTS",
            System.getenv().getOrDefault("ISOPHASE_JAVA_OPTS", ""));
    return spark
        .parallelize(IntStream.rangeClosed(1, shards).boxed().toList(), shards)
        .map(
            new ShardTask(
                settings.get("spark.isophase.job", "batch"), arguments, shards, environment))
        .collect();
  }

  /** When {@code isophase batch --spark} is the parent, the driver must not outlive it. */
  private static void exitWithInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.out.println("failed: " + e.getMessage());
    }
    System.exit(1);
  }
}
