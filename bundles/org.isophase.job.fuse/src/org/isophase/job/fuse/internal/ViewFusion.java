package org.isophase.job.fuse.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Overview;
import org.isophase.engine.Procedure;
import org.isophase.engine.Task;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.ScalarImage;
import org.isophase.results.Output;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Workers;

/** Fuses a microscope's views of one specimen by their sharpness, at any size. */
record ViewFusion(Procedure procedure, JobContext context) {
  /** No MR scanner of people or mice has voxels this fine, in millimetres. */
  private static final double MICROSCOPIC = 0.01;

  private static final Set<String> MICROSCOPES_ENDINGS = Set.of(".tif", ".zarr");

  /** Whether a file is a microscope's, by its format, its dyes or the size of its voxels. */
  static boolean suits(ImageFile file) {
    Image kind = file.blocks().kind();
    return !Collections.disjoint(MICROSCOPES_ENDINGS, file.format().extensions())
        || kind.channels() == Channels.MULTIPLE
        || kind.isPhysical() && file.blocks().grid().spacing(0) < MICROSCOPIC;
  }

  /** The name of the result, in the first view's format. */
  String name(ImageFile first) {
    return "fused"
        + context.formats().extensionFor(Blocks.placedKind(first.blocks()), first.format());
  }

  Outcome run(ImageFile first, List<Path> others, Output output) throws InputException {
    Monitor monitor = context.monitor();
    List<RegisteredScan> views = new ArrayList<>(List.of(unmoved(first)));
    for (Path path : others) {
      ImageFile file = context.formats().readOverview(path, context.formatContext());
      RegisteredScan.check(file, first);
      double done = 0.4 * (views.size() - 1) / others.size();
      views.add(align(file, views, monitor.part(done, done + 0.4 / others.size())));
    }
    List<Exposures> exposures =
        IntStream.range(0, Dyes.count(first.image()))
            .mapToObj(channel -> Exposures.of(views, channel, context.workers()))
            .toList();
    LargeGrid grid = grid(views);
    ScalarImage overview =
        write(
            name(first),
            new BlendedViews(views, exposures, grid).image(),
            output,
            monitor.part(0.4, 1));
    var summary = new FusionSummary(views, overview, exposures.getFirst().gains(), context);
    Map<String, String> facts = summary.facts();
    facts.put(
        "Result", grid.region().size() + " voxels, with each view weighted by its local sharpness");
    output.writeReport(summary.page(facts).stages(summary.stages()));
    output.commit(summary.json(_ -> true).put("weights", FuseJob.SHARPNESS));
    return Outcome.DONE.withFacts(facts).withVerdict(summary.verdict());
  }

  /** It begins where the first view does, since a microscopist's viewer knows no origin. */
  private static LargeGrid grid(List<RegisteredScan> views) {
    LargeGrid fine = FineGrid.of(views);
    double[] corner = new double[fine.dimension()];
    double[] origin = views.getFirst().file().blocks().grid().indexToPhysical().offset();
    return new LargeGrid(
        fine.region(), fine.indexToPhysical().taking(corner, origin), fine.space());
  }

  /** Returns an overview of what was written. */
  private ScalarImage write(String name, LazyImage fused, Output output, Monitor monitor)
      throws InputException {
    Workers workers = context.workers();
    try {
      LazyImage stored;
      if (Overview.isNeeded(fused, fused.kind().frames(), false)) {
        Path file = output.write(name, fused, monitor);
        stored = context.formats().openImage(file, context.formatContext().quiet());
      } else {
        monitor.progress(0, "blending");
        Image whole = Blocks.whole(fused, workers);
        output.write(name, whole);
        stored = Blocks.of(whole);
      }
      return Blocks.frame(Overview.of(stored), 0, workers).brightness(0, workers);
    } catch (IOException e) {
      throw InputException.reading(Path.of(name), e);
    }
  }

  /** Opposed views may share little, so one that is doubtful is tried against the others too. */
  private RegisteredScan align(ImageFile file, List<RegisteredScan> earlier, Monitor monitor)
      throws InputException {
    RegisteredScan direct = register(file, earlier.getFirst(), monitor);
    for (RegisteredScan partner : earlier.subList(1, earlier.size()).reversed()) {
      if (!direct.verdict().isAligned() && partner.verdict().isAligned()) {
        RegisteredScan bridged = register(file, partner, Monitor.of(context.workers()));
        if (bridged.verdict().isAligned()) {
          return bridged;
        }
      }
    }
    return direct;
  }

  private RegisteredScan register(ImageFile file, RegisteredScan partner, Monitor monitor)
      throws InputException {
    Task task = Task.of(partner.file(), file).procedure(procedure);
    Alignment found = context.engine().register(task, monitor);
    return new RegisteredScan(
        file,
        shown(file),
        partner.firstToScan().then(found.linear()),
        found.verdict(),
        found.stages());
  }

  private RegisteredScan unmoved(ImageFile file) {
    return RegisteredScan.first(file, shown(file));
  }

  private Scan shown(ImageFile file) {
    return Scan.of(file.image().brightness(0, context.workers()), context.workers());
  }
}
