package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.tensor.Workers;

/**
 * A large series that is put together from the files of a folder, or from the pages of a stack.
 *
 * @param sources one for each frame, or one stack
 */
record JoinedFrames(List<LazyImage> sources, LargeGrid grid, Image kind) implements LazyImage {
  static LazyImage ofSlices(LazyImage stack) {
    Region all = stack.grid().region();
    return new JoinedFrames(
        List.of(stack),
        new LargeGrid(
            Region.of(all.length(0), all.length(1)),
            stack.grid().indexToPhysical().withDimension(2)),
        Blocks.kind(stack.kind(), all.length(2)));
  }

  static LazyImage ofFiles(List<Path> files, Formats formats, FormatContext context)
      throws InputException {
    List<LazyImage> frames = new ArrayList<>();
    for (Path file : files) {
      frames.add(formats.openImage(file, context));
      if (!isLike(frames.getLast(), frames.getFirst())) {
        throw new InputException(
            file,
            "it is not one frame with the size, place, channels and type of "
                + files.getFirst().getFileName(),
            "keep only the frames of one series in the folder");
      }
    }
    return new JoinedFrames(
        frames, frames.getFirst().grid(), Blocks.kind(frames.getFirst().kind(), frames.size()));
  }

  /** Frames like these, as a stack of slices again if these are a calibrated one's. */
  LazyImage asItCame(LazyImage frames) {
    return sources.size() == 1 && kind.isPhysical()
        ? restacked(sources.getFirst(), frames)
        : frames;
  }

  private static LazyImage restacked(LazyImage stack, LazyImage frames) {
    return Blocks.computed(
        stack.grid(),
        stack.kind(),
        (region, _, workers) -> {
          Image block = Blocks.blank(stack, region);
          Region flat = Region.between(2, region::start, region::end);
          for (int z = region.start(2); z < region.end(2); z++) {
            Region slice =
                Region.of(flat.length(0), flat.length(1), 1).at(flat.start(0), flat.start(1), z);
            Blocks.copy(frames.read(flat, z, workers), slice, block, region);
          }
          return block;
        });
  }

  private static boolean isLike(LazyImage frame, LazyImage first) {
    Image own = frame.kind();
    Image other = first.kind();
    return frame.grid().equals(first.grid())
        && own.frames() == 1
        && own.type() == other.type()
        && own.channelCount() == other.channelCount()
        && own.slope() == other.slope()
        && own.intercept() == other.intercept();
  }

  @Override
  public int[] blockLengths() {
    return Arrays.copyOf(sources.getFirst().blockLengths(), grid.dimension());
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    if (sources.size() > 1) {
      return sources.get(frame).read(region, 0, workers);
    }
    Region slice =
        Region.of(region.length(0), region.length(1), 1)
            .at(region.start(0), region.start(1), frame);
    return sources.getFirst().read(slice, 0, workers).on(grid.part(region));
  }
}
