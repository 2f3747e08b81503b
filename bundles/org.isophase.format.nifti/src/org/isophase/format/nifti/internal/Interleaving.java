package org.isophase.format.nifti.internal;

import org.isophase.image.Image;

/** Rearranges the bytes of a volume between a file's order and an image's planes. */
final class Interleaving {
  private Interleaving() {}

  /** Changes the byte order of every number. */
  static void reverseEach(byte[] bytes, int width) {
    for (int start = 0; start < bytes.length; start += width) {
      for (int low = start, high = start + width - 1; low < high; low++, high--) {
        byte swapped = bytes[low];
        bytes[low] = bytes[high];
        bytes[high] = swapped;
      }
    }
  }

  /** One of the numbers of every voxel. */
  static byte[] part(byte[] volume, int part, DataType type) {
    if (type.interleaved() == 1) {
      return volume;
    }
    int width = type.type().bytes();
    byte[] plane = new byte[volume.length / type.interleaved()];
    for (int at = 0; at < plane.length; at += width) {
      System.arraycopy(volume, at * type.interleaved() + part * width, plane, at, width);
    }
    return plane;
  }

  /** One frame of all channels, voxel by voxel. */
  static byte[] frame(Image image, int frame) {
    int width = image.type().bytes();
    int count = image.channelCount();
    byte[] volume = new byte[Math.multiplyExact(image.plane(0, frame).bytes().length, count)];
    for (int part = 0; part < count; part++) {
      byte[] plane = image.plane(part, frame).bytes();
      for (int at = 0; at < plane.length; at += width) {
        System.arraycopy(plane, at, volume, at * count + part * width, width);
      }
    }
    return volume;
  }
}
