package org.isophase.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.Samples;

/** Streams the frames of a format that stores them one after the other. */
public final class RawFrames implements FrameSource {
  /** The most frames in a series. */
  private static final int MAX_FRAMES = 1_000_000;

  private final Path file;
  private final Plan plan;
  private final Image layout;
  private InputStream in = InputStream.nullInputStream();
  private int next = Integer.MAX_VALUE;

  /** A format's reading of a file, which leaves the voxels to a loader. */
  @FunctionalInterface
  public interface Reader {
    /** Reads the header, and makes an image of what the loader gives. */
    Image read(Voxels.Loader loader) throws InputException, IOException;
  }

  private record Plan(Voxels voxels, List<Path> files, Voxels.Opener opener) {}

  private RawFrames(Path file, Plan plan, Image layout) {
    this.file = file;
    this.plan = plan;
    this.layout = layout;
  }

  /** Refuses an absurd number of frames, planes or pages. */
  public static void checkCount(double count, String what) {
    Damage.unless(count <= MAX_FRAMES, "it claims more than the limit of a million " + what);
  }

  /** Reads all voxels at once. */
  public static Image read(Path file, FormatContext context, Reader reader)
      throws InputException, IOException {
    return Damage.guard(
        file,
        () ->
            reader.read(
                (voxels, files, opener) -> {
                  voxels.checkMemory(voxels.outer(), files, file, context);
                  return voxels.read(files, opener);
                }));
  }

  /** Opens a series. One that is not stored frame by frame in one file is read at once. */
  static FrameSource open(Path file, FormatContext context, Reader reader)
      throws InputException, IOException {
    List<Plan> plans = new ArrayList<>();
    Image layout =
        Damage.guard(
            file,
            () ->
                reader.read(
                    (voxels, files, opener) -> {
                      checkCount((double) voxels.inner() * voxels.outer(), "frames");
                      voxels.checkMemory(1, files, file, context);
                      plans.add(new Plan(voxels, files, opener));
                      return Collections.nCopies(
                          voxels.inner() * voxels.outer(),
                          Samples.zeros(voxels.type(), voxels.count()));
                    }));
    Plan plan = plans.getFirst();
    return layout.frames() > 1 && layout.frames() == plan.voxels.outer() && plan.files.size() == 1
        ? new RawFrames(file, plan, layout)
        : FrameSource.of(read(file, context, reader));
  }

  @Override
  public Image layout() {
    return layout;
  }

  @Override
  public Image frame(int index) throws IOException {
    return Damage.carried(file, () -> layout.withPlanes(layout.grid(), 1, planes(index)));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private List<Samples> planes(int index) throws IOException {
    Voxels voxels = plan.voxels;
    if (index < next) {
      in.close();
      in = plan.opener.open(plan.files.getFirst(), voxels.bytes());
      next = 0;
    }
    in.skipNBytes((long) (index - next) * voxels.volumeBytes());
    next = index + 1;
    byte[] volume = new byte[voxels.volumeBytes()];
    Voxels.fill(in, volume, 0, volume.length);
    if (next == voxels.outer()) {
      Voxels.finish(in);
    }
    return voxels.split(volume);
  }
}
