package org.isophase.job.stitch.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.Image;
import org.isophase.image.Vectors;
import org.isophase.results.Table;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.results.job.Shard;
import org.isophase.tensor.Workers;

/** A result folder of the job, read back. */
record Stitched(Path folder, Outcome outcome, Table table) {
  static final Engine ENGINE = Engine.load();
  static final FormatContext FORMATS = new FormatContext(Workers.SERIAL);

  /** Runs the job; the options are keys and values in turn. */
  static Stitched of(Path tiles, Path folder, Workers workers, String... options)
      throws InputException {
    Outcome outcome = run(tiles, folder, workers, options);
    return new Stitched(
        folder,
        outcome,
        Table.read(folder.resolve("tiles.csv"), List.of("name"), List.of(), FORMATS));
  }

  static Outcome run(Path tiles, Path folder, Workers workers, String... options)
      throws InputException {
    Job job = new StitchJob();
    Arguments arguments =
        Arguments.NONE
            .with(job.description().option("tiles").orElseThrow(), tiles.toString())
            .with(Options.RESULT_FOLDER, folder.toString());
    for (int i = 0; i < options.length; i += 2) {
      arguments =
          arguments.with(job.description().option(options[i]).orElseThrow(), options[i + 1]);
    }
    JobContext plain = JobContext.of(ENGINE, Monitor.of(workers), Wording.PLAIN).replacing(true);
    // Two shards, one after the other, stand for a cluster.
    return job.run(
        arguments,
        plain.withCluster(
            (_, round, _, _) -> {
              Option<?> order = job.description().option("order").orElseThrow();
              Arguments own = Arguments.NONE.with(order, round.texts(order));
              job.run(own.with(Shard.OPTION, "2/2"), plain);
              job.run(own.with(Shard.OPTION, "1/2"), plain);
              return "";
            }));
  }

  double[] place(String name) {
    int row =
        IntStream.range(0, table.size())
            .filter(i -> table.text(i, "name").equals(name))
            .findFirst()
            .orElseThrow();
    return Triples.doubles(k -> table.number(row, "xyz".substring(k, k + 1)));
  }

  List<String> doubtful() {
    return IntStream.range(0, table.size())
        .filter(row -> !table.text(row, "verdict").equals("aligned"))
        .mapToObj(row -> table.text(row, "name"))
        .toList();
  }

  /** The mosaic's origin in the scene, as the aligned tiles have it on average. */
  double[] origin(Map<String, double[]> truth) {
    List<String> aligned =
        truth.keySet().stream().filter(name -> !doubtful().contains(name)).toList();
    return Triples.doubles(
        k ->
            aligned.stream()
                .mapToDouble(name -> truth.get(name)[k] - place(name)[k])
                .average()
                .orElse(0));
  }

  double error(String name, Map<String, double[]> truth) {
    return Vectors.distance(Vectors.plus(place(name), origin(truth)), truth.get(name));
  }

  /** The largest error of a tile that is called aligned. */
  double worst(Map<String, double[]> truth) {
    return truth.keySet().stream()
        .filter(name -> !doubtful().contains(name))
        .mapToDouble(name -> error(name, truth))
        .max()
        .orElse(0);
  }

  Image mosaic() throws InputException {
    return ENGINE.read(outcome.image().orElseThrow());
  }

  String text(String file) throws IOException {
    return Files.readString(folder.resolve(file));
  }
}
