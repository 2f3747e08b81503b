package org.isophase.job.stitch.internal;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.results.job.JobContext;

/** Times the links of a mosaic alone: on one thread, with the tiles in memory and the code warm. */
public final class LinkSpeed {
  private LinkSpeed() {}

  /** Takes a table of tiles, and prints the milliseconds for each link. */
  public static void main(String[] arguments) throws InputException {
    JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
    TileCache cache = new TileCache(context, Optional.empty());
    TileList listing = TileList.of(Path.of(arguments[0]), List.of(), context);
    TileSet set = TileSet.read(listing, OptionalDouble.empty(), cache, Monitor.NONE);
    List<TileLink.Request> pairs =
        Neighbours.of(set.tiles(), set.hints().coordinates()).stream()
            .filter(pair -> Neighbours.isSide(set.tiles(), pair))
            .toList();
    Linker linker = new Linker(cache, context.engine());
    linker.link(set.tiles(), pairs, Monitor.NONE);
    linker.link(set.tiles(), pairs, Monitor.NONE);
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    linker.link(set.tiles(), pairs, Monitor.NONE);
    long nanoseconds = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
    System.out.println(nanoseconds / 1e6 / pairs.size());
  }
}
