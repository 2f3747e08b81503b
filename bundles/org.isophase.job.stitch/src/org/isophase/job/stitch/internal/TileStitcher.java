package org.isophase.job.stitch.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.isophase.api.format.InputException;
import org.isophase.assembly.Stitcher;
import org.isophase.results.job.JobContext;
import org.osgi.service.component.annotations.Component;

/** Stitches for other jobs. */
@Component(name = "org.isophase.job.stitch.stitcher")
public final class TileStitcher implements Stitcher {
  @Override
  public List<Path> files(Path tiles, JobContext context) throws InputException {
    return TileList.of(tiles, List.of(), context).files();
  }

  @Override
  public Mosaic stitch(Path tiles, Optional<String> channel, JobContext context)
      throws InputException {
    var cache = new TileCache(context, channel);
    var linker = new Linker(cache, context.engine());
    TileList list = TileList.of(tiles, List.of(), context);
    if (Wells.of(list, cache, linker, context.monitor().part(0, 0)).size() > 1) {
      throw new InputException(tiles, "it holds several wells", "give the tiles of one well");
    }
    StitchSummary summary =
        new Stitching(
                cache,
                linker,
                OptionalDouble.empty(),
                true,
                Optional.empty(),
                Optional.empty(),
                context)
            .of(list, linker::link, context.monitor());
    return new Mosaic(summary.mosaic().recipe(), summary.verdict());
  }
}
