package org.isophase.job.apply.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.results.ParsedJson;
import org.isophase.results.ResultFolder;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;

/** An image whose channels have each gone through a transform of their own, as a merge's have. */
final class ChannelwiseImage {
  private ChannelwiseImage() {}

  /** Whether a path is the result of a merge. */
  static boolean isMerge(Path transform) {
    return StoredResult.find(transform).filter(result -> result.job().equals("merge")).isPresent();
  }

  /** Resamples an image onto its own grid. */
  static LazyImage of(
      LazyImage image, Application job, Interpolation how, double fill, JobContext context)
      throws InputException {
    Path folder = job.transforms().files().getFirst();
    ParsedJson summary = StoredResult.read(folder).summary();
    List<Path> files = ResultFolder.transformFiles(folder);
    int count = image.kind().channelCount();
    if (job.transforms().files().size() > 1 || job.target().isPresent()) {
      throw new InputException(
          folder,
          "a merge moves channels within their own grid",
          "apply it alone, and the rest to its output");
    }
    if (!summary.isOn("cameraSpace")) {
      throw new InputException(
          folder,
          "it holds a transform for each of the images that were merged",
          "name this image's own file in its folder " + ResultFolder.FRAME_TRANSFORMS);
    }
    if (files.size() != count) {
      throw new InputException(
          job.input(),
          "it has "
              + count
              + (count == 1 ? " channel" : " channels")
              + ", and "
              + folder
              + " has transforms for "
              + files.size(),
          "give an image of the same channels, or name one of the files in its folder "
              + ResultFolder.FRAME_TRANSFORMS);
    }
    Target own = Target.like(image);
    // The shift between a camera's channels stays with the camera, wherever the stage is.
    double[] origin = image.grid().indexToPhysical().offset();
    AffineTransform fromCamera = AffineTransform.translation(origin);
    List<LazyImage> channels = new ArrayList<>();
    for (Path file : files) {
      Transform read = context.readTransform(file);
      if (read.dimension() != origin.length
          && !(read instanceof AffineTransform && read.dimension() == 2)) {
        throw new InputException(
            file,
            "its " + read.dimension() + " dimensions do not fit " + job.input(),
            "give a transform made for this image");
      }
      Transform step =
          job.transforms().inverse()
              ? Inverses.of(read, Optional.empty(), file, context.workers())
              : read;
      Transform whole =
          Transform.chain(
              List.of(fromCamera.inverse(), step.withDimension(origin.length), fromCamera));
      channels.add(own.resample(channel(image, channels.size()), _ -> whole, how, fill));
    }
    LargeGrid grid = channels.getFirst().grid();
    return Blocks.computed(
        grid,
        image.kind(),
        (region, frame, workers) -> {
          List<Samples> planes = new ArrayList<>();
          for (LazyImage channel : channels) {
            planes.add(channel.read(region, frame, workers).plane(0, 0));
          }
          return image.kind().withPlanes(grid.part(region), 1, planes);
        });
  }

  /** One channel in every frame. */
  /** One channel in every frame. */
  private static LazyImage channel(LazyImage image, int index) {
    return Blocks.computed(
        image.grid(),
        image.kind().channel(index),
        (region, frame, workers) ->
            frame == 0
                ? image.channel(index).read(region, 0, workers)
                : image.read(region, frame, workers).channel(index));
  }
}
