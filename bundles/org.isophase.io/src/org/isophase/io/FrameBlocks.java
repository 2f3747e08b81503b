package org.isophase.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.tensor.Workers;

/** A series that comes frame by frame as a lazy image, which holds the frame last asked for. */
public final class FrameBlocks implements LazyImage {
  private final FrameSource frames;
  private Optional<LazyImage> held = Optional.empty();
  private int heldIndex = -1;

  private FrameBlocks(FrameSource frames) {
    this.frames = frames;
  }

  /** The blocks of a series. It is for the reader to ask for the frames in their order. */
  public static LazyImage of(FrameSource frames) {
    return new FrameBlocks(frames);
  }

  /** The other way round: the frames of a lazy image, with a refusal if one is too large. */
  public static FrameSource frames(LazyImage image, Path file, FormatContext context)
      throws InputException {
    Image kind = image.kind();
    Region all = image.grid().region();
    context.checkSize(file, all.voxels(), kind.channelCount(), kind.type());
    Image layout =
        kind.withPlanes(
            image.grid().part(all),
            kind.frames(),
            Collections.nCopies(
                kind.planes().size(), Samples.zeros(kind.type(), (int) all.voxels())));
    return new FrameSource() {
      @Override
      public Image layout() {
        return layout;
      }

      @Override
      public Image frame(int index) throws IOException {
        return Blocks.frame(image, index, context.workers());
      }
    };
  }

  @Override
  public LargeGrid grid() {
    return LargeGrid.of(frames.layout().grid());
  }

  @Override
  public Image kind() {
    return frames.layout();
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    return hold(frame).read(region, 0, workers);
  }

  private synchronized LazyImage hold(int frame) throws IOException {
    if (frame != heldIndex) {
      held = Optional.of(Blocks.of(frames.frame(frame)));
      heldIndex = frame;
    }
    return held.orElseThrow();
  }
}
