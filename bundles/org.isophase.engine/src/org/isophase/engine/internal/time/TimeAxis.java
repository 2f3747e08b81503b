package org.isophase.engine.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Samples;

/** Turns the frames of a series into the fourth axis of one frame, and back. */
public final class TimeAxis {
  private TimeAxis() {}

  /** The series as one frame on its grid of four dimensions. */
  public static Image joined(Image series, Grid grid) {
    List<Samples> planes = new ArrayList<>();
    for (int channel = 0; channel < series.channelCount(); channel++) {
      Samples joined = Samples.zeros(series.type(), grid.shape().size());
      for (int frame = 0; frame < series.frames(); frame++) {
        byte[] bytes = series.plane(channel, frame).bytes();
        System.arraycopy(bytes, 0, joined.bytes(), frame * bytes.length, bytes.length);
      }
      planes.add(joined);
    }
    return series.withPlanes(grid, 1, planes);
  }

  /** One frame of four dimensions as so many frames on a grid in space. */
  public static Image split(Image joined, Grid grid, int frames) {
    int size = grid.shape().size() * joined.type().bytes();
    List<Samples> planes = new ArrayList<>();
    for (Samples channel : joined.planes()) {
      for (int frame = 0; frame < frames; frame++) {
        planes.add(
            new Samples(
                joined.type(),
                Arrays.copyOfRange(channel.bytes(), frame * size, (frame + 1) * size)));
      }
    }
    return joined.withPlanes(grid, frames, planes);
  }
}
