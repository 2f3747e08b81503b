package org.isophase.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;

/**
 * How a file lays out its numbers: {@code inner} side by side in each voxel, and {@code outer}
 * volumes one after the other.
 */
public record Voxels(PixelType type, boolean bigEndian, int count, int inner, int outer) {
  /** Opens the voxels of one data file. */
  @FunctionalInterface
  public interface Opener {
    /** A stream that has at least this many bytes, unless the file is cut off. */
    InputStream open(Path file, long bytes) throws IOException;
  }

  /** Gets the planes of a layout from its data files. */
  @FunctionalInterface
  public interface Loader {
    /** All volumes of the first inner part, then those of the next. */
    List<Samples> load(Voxels voxels, List<Path> files, Opener opener)
        throws InputException, IOException;
  }

  /** A layout of which one volume is within the limits. */
  public static Voxels checked(
      PixelType type,
      boolean bigEndian,
      int[] size,
      int inner,
      int outer,
      Path file,
      FormatContext context)
      throws InputException {
    double count = Arrays.stream(size).asDoubleStream().reduce(1, (a, b) -> a * b);
    context.reserving(0).checkSize(file, count * inner, 0, type);
    return new Voxels(type, bigEndian, (int) count, inner, outer);
  }

  /**
   * Refuses to hold so many volumes if they do not fit into memory. More memory is no remedy for
   * files that are far too small for their claim.
   */
  void checkMemory(int volumes, List<Path> files, Path file, FormatContext context)
      throws InputException {
    try {
      // A volume with several parts is held twice while it is split.
      context.checkSize(file, count, (double) inner * (volumes + (inner > 1 ? 1 : 0)), type);
    } catch (InputException e) {
      checkLength(
          bytes(),
          Gzip.GREATEST_RATIO * files.stream().mapToLong(data -> data.toFile().length()).sum());
      throw e;
    }
  }

  /** Refuses a claim that a file of this size cannot hold. */
  public static void checkLength(long needed, long available) {
    Damage.unless(
        needed <= available,
        "the file is cut off: its header calls for " + needed + " bytes of voxels");
  }

  /** The number of bytes. */
  public long bytes() {
    return (long) count * inner * outer * type.bytes();
  }

  int volumeBytes() {
    return count * inner * type.bytes();
  }

  /** See {@link Loader}. Each file holds an equal share. */
  List<Samples> read(List<Path> files, Opener opener) throws IOException {
    Damage.unless(
        bytes() % files.size() == 0, "its voxels do not divide evenly among its data files");
    long share = bytes() / files.size();
    int volumeBytes = volumeBytes();
    Samples[] planes = new Samples[inner * outer];
    byte[] volume = {};
    long done = 0;
    for (Path file : files) {
      try (InputStream in = opener.open(file, share)) {
        for (long end = done + share; done < end; ) {
          int at = (int) (done % volumeBytes);
          int length = (int) Math.min(volumeBytes - at, end - done);
          volume = at == 0 ? new byte[volumeBytes] : volume;
          fill(in, volume, at, length);
          done += length;
          if (done % volumeBytes == 0) {
            List<Samples> parts = split(volume);
            for (int part = 0; part < inner; part++) {
              planes[part * outer + (int) (done / volumeBytes) - 1] = parts.get(part);
            }
          }
        }
        finish(in);
      }
    }
    return List.of(planes);
  }

  static void fill(InputStream in, byte[] bytes, int from, int length) throws IOException {
    if (in.readNBytes(bytes, from, length) < length) {
      throw new EOFException();
    }
  }

  /** Only the end of a compressed stream has its checksum. */
  static void finish(InputStream in) throws IOException {
    in.readNBytes(1 << 20);
  }

  /** The inner parts of one volume. */
  List<Samples> split(byte[] volume) {
    if (bigEndian) {
      Interleaving.reverseEach(volume, type.bytes());
    }
    return IntStream.range(0, inner)
        .mapToObj(part -> new Samples(type, Interleaving.part(volume, part, inner, type)))
        .toList();
  }
}
