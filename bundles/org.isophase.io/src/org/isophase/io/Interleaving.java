package org.isophase.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;

/** Rearranges the bytes of a volume between a file's order and an image's planes. */
public final class Interleaving {
  private Interleaving() {}

  /** Changes the byte order of every number. */
  public static void reverseEach(byte[] bytes, int width) {
    for (int start = 0; start < bytes.length; start += width) {
      for (int low = start, high = start + width - 1; low < high; low++, high--) {
        byte swapped = bytes[low];
        bytes[low] = bytes[high];
        bytes[high] = swapped;
      }
    }
  }

  /** One of the {@code parts} numbers of every voxel. */
  public static byte[] part(byte[] volume, int part, int parts, PixelType type) {
    if (parts == 1) {
      return volume;
    }
    int width = type.bytes();
    byte[] plane = new byte[volume.length / parts];
    for (int at = 0; at < plane.length; at += width) {
      System.arraycopy(volume, at * parts + part * width, plane, at, width);
    }
    return plane;
  }

  /** Why a frame of all channels cannot be put side by side; empty if it can. */
  public static Optional<String> whyNot(Image image) {
    return (long) image.plane(0, 0).bytes().length * image.channelCount() > Samples.MAX_BYTES
        ? Optional.of("a frame with all its channels is larger than 2 GB")
        : Optional.empty();
  }

  /** One frame with its channels side by side. */
  public static byte[] frame(Image image, int frame) {
    return joined(
        IntStream.range(0, image.channelCount())
            .mapToObj(channel -> image.plane(channel, frame))
            .toList());
  }

  /** Planes side by side. A single one is not copied. */
  public static byte[] joined(List<Samples> planes) {
    int count = planes.size();
    if (count == 1) {
      return planes.getFirst().bytes();
    }
    int width = planes.getFirst().type().bytes();
    byte[] volume = new byte[Math.multiplyExact(planes.getFirst().bytes().length, count)];
    for (int part = 0; part < count; part++) {
      byte[] plane = planes.get(part).bytes();
      for (int at = 0; at < plane.length; at += width) {
        System.arraycopy(plane, at, volume, at * count + part * width, width);
      }
    }
    return volume;
  }

  /** A little-endian buffer of zeros. */
  public static ByteBuffer buffer(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }
}
