package org.isophase.format.dicom.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/**
 * Siemens's way of tiling a volume's slices into one picture.
 *
 * @param normal the direction in which the slices follow each other
 */
record Mosaic(int slices, double[] normal) {
  /** By the private CSA header, in which each entry has a name of 64 letters and items of text. */
  static Optional<Mosaic> of(Dataset dataset, double[] usualNormal) {
    if (!dataset.text(Tag.IMAGE_TYPE).contains("MOSAIC")) {
      return Optional.empty();
    }
    ByteBuffer csa =
        dataset.bytes(Tag.CSA_IMAGE).orElse(ByteBuffer.allocate(0)).order(ByteOrder.LITTLE_ENDIAN);
    int slices =
        (int)
            Arrays.stream(entry(csa, "NumberOfImagesInMosaic"))
                .findFirst()
                .orElse(dataset.unsigned(Tag.IMAGES_IN_MOSAIC, 0));
    if (slices < 1 || slices > 4096) {
      throw new Damage(
          "it is a Siemens mosaic whose private header is gone",
          "export it again, and keep private attributes when you anonymise");
    }
    double[] normal = entry(csa, "SliceNormalVector");
    return Optional.of(
        new Mosaic(
            slices,
            Vectors.times(
                usualNormal, normal.length == 3 && Vectors.dot(normal, usualNormal) < 0 ? -1 : 1)));
  }

  /** The tiles in a row. */
  int across() {
    return (int) Math.ceil(Math.sqrt(slices));
  }

  private static double[] entry(ByteBuffer csa, String name) {
    String text = StandardCharsets.ISO_8859_1.decode(csa.duplicate()).toString();
    int at = text.indexOf(name + "\0");
    if (at < 0 || !text.startsWith("SV10")) {
      return new double[0];
    }
    DoubleStream.Builder values = DoubleStream.builder();
    int items = Math.min(3, csa.getInt(at + 76));
    at += 84;
    for (int item = 0; item < items; item++) {
      int length = csa.getInt(at + 4);
      String word = text.substring(at + 16, at + 16 + length).replaceFirst("(?s)\0.*", "").strip();
      if (!word.isEmpty()) {
        values.add(Numbers.one(word));
      }
      at += 16 + (length + 3 & ~3);
    }
    return values.build().toArray();
  }
}
