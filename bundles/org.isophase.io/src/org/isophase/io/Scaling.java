package org.isophase.io;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FrameSource;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Workers;

/** Works a slope and an intercept into the values. */
public final class Scaling {
  private Scaling() {}

  /**
   * For a format that has no slope and intercept: the values themselves, in a type that holds them.
   */
  public static FrameSource unscaled(FrameSource frames, Workers workers) throws IOException {
    return frames.layout().isScaled() ? FrameSource.of(unscaled(frames.whole(), workers)) : frames;
  }

  private static Image unscaled(Image image, Workers workers) {
    boolean whole =
        image.type().bytes() <= 2 && image.slope() % 1 == 0 && image.intercept() % 1 == 0;
    PixelType type =
        whole
                && image.planes().stream()
                    .allMatch(
                        plane ->
                            IntStream.range(0, plane.count())
                                .allMatch(
                                    i ->
                                        Math.abs(
                                                image.slope() * plane.get(i)
                                                    + image.intercept()
                                                    + 0.5)
                                            < 32_768))
            ? PixelType.INT16
            : image.type().fitsFloat() ? PixelType.FLOAT32 : PixelType.FLOAT64;
    List<Samples> planes =
        workers.map(
            image.planes().size(),
            i -> image.planes().get(i).rescaled(image.slope(), image.intercept(), type));
    return image.withPlanes(image.grid(), image.frames(), planes).withScaling(1, 0);
  }
}
