package org.isophase.job.stitch.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.WorkRounds;
import org.isophase.engine.ForkJoin;
import org.isophase.results.job.JobContext;

/** Matches pairs of tiles on a cluster. */
final class ClusterLinker implements Layout.Measurer {
  /** A link takes far less time than a process does to start, so they are handed out in bundles. */
  private static final int LINKS_PER_ITEM = 16;

  /** After the first round, fewer links than this are measured here sooner than on a cluster. */
  private static final int FEW_LINKS = 256;

  private final WorkRounds rounds;
  private final Linker linker;
  private final String channel;
  private final JobContext context;
  private boolean begun;

  /** The channel is empty for all. */
  private record Order(List<Tile> tiles, List<TileLink.Request> requests, String channel)
      implements WorkRounds.Work<TileLink> {
    @Override
    public int count() {
      return requests.size();
    }

    @Override
    public ForkJoin.Indexed<TileLink> start(ImageCache images) throws InputException {
      var cache =
          new TileCache(images.context(), Optional.of(channel).filter(name -> !name.isEmpty()));
      var linker = new Linker(cache, images.context().engine());
      return i -> linker.link(tiles, requests.get(i));
    }
  }

  ClusterLinker(WorkRounds rounds, Linker linker, Optional<String> channel, JobContext context) {
    this.rounds = rounds;
    this.linker = linker;
    this.channel = channel.orElse("");
    this.context = context;
  }

  @Override
  public List<TileLink> link(List<Tile> tiles, List<TileLink.Request> requests, Monitor monitor)
      throws InputException {
    if (begun && requests.size() < FEW_LINKS) {
      return linker.link(tiles, requests, monitor);
    }
    begun = true;
    var order = new Order(Tile.absolute(tiles), List.copyOf(requests), channel);
    return rounds.map(
        order, TileLink.class, LINKS_PER_ITEM, new ImageCache(context), monitor, "matching tiles");
  }
}
