package org.isophase.format.nifti.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.PixelType;

/** A NIfTI datatype. Types with several numbers in a voxel store them side by side. */
record DataType(int code, PixelType type, Channels channels, int interleaved) {
  private static final List<DataType> ALL =
      List.of(
          grey(2, PixelType.UINT8),
          grey(4, PixelType.INT16),
          grey(8, PixelType.INT32),
          grey(16, PixelType.FLOAT32),
          grey(64, PixelType.FLOAT64),
          grey(256, PixelType.INT8),
          grey(512, PixelType.UINT16),
          grey(768, PixelType.UINT32),
          grey(1024, PixelType.INT64),
          grey(1280, PixelType.UINT64),
          new DataType(32, PixelType.FLOAT32, Channels.COMPLEX, 2),
          new DataType(1792, PixelType.FLOAT64, Channels.COMPLEX, 2),
          new DataType(128, PixelType.UINT8, Channels.RGB, 3),
          new DataType(2304, PixelType.UINT8, Channels.RGBA, 4));

  private static DataType grey(int code, PixelType type) {
    return new DataType(code, type, Channels.GREY, 1);
  }

  static Optional<DataType> of(int code) {
    return ALL.stream().filter(type -> type.code == code).findFirst();
  }

  /** Channels that no datatype holds go along the fifth axis. */
  static DataType of(Image image) {
    return find(image.type(), image.channels())
        .or(() -> find(image.type(), Channels.GREY))
        .orElseThrow();
  }

  private static Optional<DataType> find(PixelType type, Channels channels) {
    return ALL.stream()
        .filter(known -> known.type == type && known.channels == channels)
        .findFirst();
  }

  /** The standard exempts colours from scaling. */
  boolean isScalable() {
    return channels != Channels.RGB && channels != Channels.RGBA;
  }
}
