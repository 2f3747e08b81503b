package org.isophase.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import org.isophase.api.format.FrameSource;
import org.isophase.tensor.Workers;

/** The bytes of a file, in ranges that are made only when they are written. */
public record ByteRanges(int count, Maker maker) {
  /** Makes one range. They are asked for in their order, once each. */
  @FunctionalInterface
  public interface Maker {
    /** The bytes, which must not change afterwards. */
    byte[] make(int index) throws IOException;
  }

  /** One stretch that is at hand. */
  public static ByteRanges of(byte[] bytes) {
    return new ByteRanges(1, _ -> bytes);
  }

  /** Each frame with its channels side by side. */
  public static ByteRanges of(FrameSource frames) {
    return new ByteRanges(
        frames.layout().frames(), index -> Interleaving.frame(frames.frame(index), 0));
  }

  /** These pieces and then others. */
  public ByteRanges then(ByteRanges others) {
    return new ByteRanges(
        count + others.count,
        index -> index < count ? maker.make(index) : others.maker.make(index - count));
  }

  /** Writes a gzip file quickly: only what would shrink to half or less is compressed at all. */
  public void writeLightlyCompressed(Path file, Workers workers) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      Gzip.write(this, 0.5, out, workers);
    }
  }

  /** Writes a file, as one gzip stream if asked. */
  public void write(Path file, boolean compressed, Workers workers, OpenOption... options)
      throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file, options))) {
      if (compressed) {
        Gzip.write(this, Gzip.LEAST_SAVING, out, workers);
        return;
      }
      writeTo(out, workers);
    }
  }

  /** Writes to a stream. With a second thread, the next ranges are made meanwhile. */
  public void writeTo(OutputStream out, Workers workers) throws IOException {
    try (var writer = new WriteBehind(out, workers.threads() > 1 && count > 2)) {
      for (int index = 0; index < count; index++) {
        writer.write(maker.make(index));
      }
    }
  }
}
