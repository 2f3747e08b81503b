package org.isophase.job.stitch.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PartWriter;
import org.isophase.image.Blocks;
import org.isophase.image.Meaning;
import org.isophase.registration.graph.Pose;
import org.isophase.results.Output;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Shard;

/**
 * Links and blocks on a cluster. For each round the driver leaves an order in a folder that all
 * machines see. Each shard does a run of neighbouring items, so that it reads few tiles.
 */
final class Shares implements Layout.Measurer, AutoCloseable {
  /** Tells a shard where its order lies. */
  static final Option<Path> ORDER =
      Option.input("order", "DIR", "Where a shard finds its work. Spark's driver sets it.")
          .forScripts();

  private static final String ORDER_FILE = "order";
  private static final String ANSWER = "links-";

  /** A link takes far less time than a process does to start, so they are handed out in bundles. */
  private static final int LINKS_PER_ITEM = 16;

  /** After the first round, fewer links than this are measured here sooner than on a cluster. */
  private static final int FEW_LINKS = 256;

  /** Only the job's own records are read back. */
  private static final String OURS =
      Shares.class.getPackageName()
          + ".*;"
          + Pose.class.getPackageName()
          + ".*;"
          + Meaning.class.getName()
          + ";java.lang.Enum;java.util.CollSer;java.util.ImmutableCollections*;java.lang.Object;!*";

  private final Arguments arguments;
  private final JobContext context;
  private final Linker linker;
  private final Output folder;
  private int rounds;

  private record LinkOrder(List<Tile> tiles, List<TileLink.Request> requests)
      implements Serializable {}

  private record Answer(List<TileLink> links) implements Serializable {}

  /** The folder is a hidden one beside the result, and goes when this is closed. */
  Shares(Arguments arguments, Linker linker, JobContext context) throws InputException {
    this.arguments = arguments;
    this.context = context;
    this.linker = linker;
    folder = Output.files(arguments.get(Options.RESULT_FOLDER), List.of(), List.of(), context);
  }

  /** Does one shard's part of an order. */
  static void serve(Path round, Shard shard, TileCache cache, JobContext context)
      throws InputException {
    try {
      Object order = read(round.resolve(ORDER_FILE));
      if (order instanceof LinkOrder(List<Tile> tiles, List<TileLink.Request> all)) {
        List<TileLink.Request> own =
            all.subList(start(shard, 0, all.size()), start(shard, 1, all.size()));
        List<TileLink> links =
            new Linker(cache, context.engine()).link(tiles, own, context.monitor());
        Path unfinished = Files.createFile(round.resolve(UUID.randomUUID().toString()));
        write(new Answer(List.copyOf(links)), unfinished);
        Files.move(
            unfinished, round.resolve(ANSWER + shard.number()), StandardCopyOption.ATOMIC_MOVE);
      } else if (order instanceof MosaicImage.Recipe recipe) {
        PartWriter writer = writer(new MosaicImage(recipe, cache), round, context);
        int first = start(shard, 0, writer.parts());
        Blocks.forEach(
            start(shard, 1, writer.parts()) - first,
            context.workers(),
            i -> {
              if (!writer.has(first + i)) {
                writer.write(first + i);
              }
            });
      }
    } catch (IOException e) {
      throw InputException.reading(round, e);
    }
  }

  @Override
  public List<TileLink> link(List<Tile> tiles, List<TileLink.Request> requests, Monitor monitor)
      throws InputException {
    if (rounds > 0 && requests.size() < FEW_LINKS) {
      return linker.link(tiles, requests, monitor);
    }
    Path round = place(new LinkOrder(absolute(tiles), List.copyOf(requests)));
    String complaint = run(round, Math.ceilDiv(requests.size(), LINKS_PER_ITEM), monitor);
    List<TileLink> links = new ArrayList<>();
    try {
      for (int shard = 1; Files.exists(round.resolve(ANSWER + shard)); shard++) {
        if (read(round.resolve(ANSWER + shard)) instanceof Answer answer) {
          links.addAll(answer.links);
        }
      }
    } catch (IOException e) {
      throw InputException.reading(round, e);
    }
    if (links.size() != requests.size()) {
      throw undone(complaint);
    }
    return links;
  }

  /** Has the shards fill a store, finishes it, and moves it into the result. */
  Path blend(MosaicImage mosaic, String name, Output output, Monitor monitor)
      throws InputException {
    MosaicImage.Recipe recipe = mosaic.recipe();
    Path round =
        place(
            new MosaicImage.Recipe(
                absolute(recipe.tiles()),
                List.copyOf(recipe.poses()),
                List.copyOf(recipe.shadings()),
                recipe.meaning(),
                recipe.origin()));
    PartWriter writer = writer(mosaic, round, context);
    String complaint = run(round, writer.parts(), monitor);
    if (!IntStream.range(0, writer.parts()).allMatch(writer::has)) {
      throw undone(complaint);
    }
    return output.write(
        name,
        store -> {
          writer.finish();
          Files.move(round.resolve(StitchJob.STORE), store);
        });
  }

  @Override
  public void close() {
    folder.close();
  }

  private static List<Tile> absolute(List<Tile> tiles) {
    return List.copyOf(tiles.stream().map(Tile::absolute).toList());
  }

  private Path place(Serializable order) throws InputException {
    return folder.write(++rounds + "/" + ORDER_FILE, file -> write(order, file)).getParent();
  }

  private String run(Path round, int items, Monitor monitor) throws InputException {
    return context
        .cluster()
        .run(
            StitchJob.DESCRIPTION,
            arguments.with(ORDER, round.toString()),
            items,
            context.withMonitor(monitor));
  }

  private InputException undone(String complaint) {
    return new InputException(
        OptionValue.of(Shard.SPARK.key(), arguments.get(Shard.SPARK)),
        "some shards were not done (" + complaint + ")",
        Remedy.of(
            "check that every worker sees the installation, the tiles and the output under the same"
                + " paths"));
  }

  private static PartWriter writer(MosaicImage mosaic, Path round, JobContext context)
      throws InputException {
    Path store = round.resolve(StitchJob.STORE);
    return context
        .imageWriter(store)
        .writeParts(mosaic, store, context.formatContext())
        .orElseThrow();
  }

  /** The first item of a shard, or of one so many further on. */
  private static int start(Shard shard, int further, int items) {
    return (int) ((shard.number() - 1L + further) * items / shard.count());
  }

  private static void write(Serializable value, Path file) throws IOException {
    try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeObject(value);
    }
  }

  private static Object read(Path file) throws IOException {
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file));
        var in = new ObjectInputStream(bytes)) {
      in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(OURS));
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("another version of Isophase wrote it", e);
    }
  }
}
