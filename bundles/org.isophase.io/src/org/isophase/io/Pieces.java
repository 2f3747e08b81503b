package org.isophase.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import org.isophase.api.format.FrameSource;
import org.isophase.tensor.Workers;

/** The bytes of a file, in stretches that are made only when they are written. */
public record Pieces(int count, Maker maker) {
  /** Makes one stretch. They are asked for in their order, once each. */
  @FunctionalInterface
  public interface Maker {
    /** The bytes, which must not change afterwards. */
    byte[] make(int index) throws IOException;
  }

  /** One stretch that is at hand. */
  public static Pieces of(byte[] bytes) {
    return new Pieces(1, _ -> bytes);
  }

  /** Each frame with its channels side by side. */
  public static Pieces of(FrameSource frames) {
    return new Pieces(
        frames.layout().frames(), index -> Interleaving.frame(frames.frame(index), 0));
  }

  /** These pieces and then others. */
  public Pieces then(Pieces others) {
    return new Pieces(
        count + others.count,
        index -> index < count ? maker.make(index) : others.maker.make(index - count));
  }

  /** Writes a file, as one gzip stream if asked. */
  public void write(Path file, boolean compressed, Workers workers, OpenOption... options)
      throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file, options))) {
      if (compressed) {
        Gzip.write(this, out, workers);
        return;
      }
      for (int index = 0; index < count; index++) {
        out.write(maker.make(index));
      }
    }
  }
}
