package org.isophase.format.dicom.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/** A volume's slices as the tiles of one picture, the way Siemens and United Imaging store it. */
record MosaicLayout(int width, int height, List<Slice> tiles) {
  private static final int MOST_TILES = 4096;

  static Optional<MosaicLayout> of(Dataset data, PixelLayout layout, Slice whole, double gap) {
    String type = data.text(Tag.IMAGE_TYPE);
    if (type.contains("MOSAIC")) {
      return Optional.of(siemens(data, layout, whole, gap));
    }
    return type.contains("VFRAME") || data.items(Tag.UIH_TILES).size() > 1
        ? Optional.of(unitedImaging(data, layout, whole))
        : Optional.empty();
  }

  /** By the private CSA header, in which each entry has a name of 64 letters and items of text. */
  private static MosaicLayout siemens(Dataset data, PixelLayout layout, Slice whole, double gap) {
    ByteBuffer csa =
        data.bytes(Tag.CSA_IMAGE).orElse(ByteBuffer.allocate(0)).order(ByteOrder.LITTLE_ENDIAN);
    int count =
        (int)
            Arrays.stream(entry(csa, "NumberOfImagesInMosaic"))
                .findFirst()
                .orElse(data.unsigned(Tag.IMAGES_IN_MOSAIC, 0));
    int across = across(count, "Siemens");
    double[] stated = entry(csa, "SliceNormalVector");
    double[] step =
        Vectors.times(
            whole.normal(),
            stated.length == 3 && Vectors.dot(stated, whole.normal()) < 0 ? -gap : gap);
    // The position is that of the whole picture, centred like its first tile.
    double[] inset =
        Vectors.plus(
            Vectors.times(whole.across(), (layout.columns() - layout.columns() / across) / 2.0),
            Vectors.times(whole.down(), (layout.rows() - layout.rows() / across) / 2.0));
    double[] first = Vectors.plus(whole.position(), inset);
    return cut(
        layout,
        whole,
        across,
        across,
        IntStream.range(0, count)
            .mapToObj(i -> Vectors.plus(first, Vectors.times(step, i)))
            .toList());
  }

  /** Each tile has an item with its position, and there are only as many rows as are needed. */
  private static MosaicLayout unitedImaging(Dataset data, PixelLayout layout, Slice whole) {
    List<double[]> positions =
        data.items(Tag.UIH_TILES).stream()
            .map(tile -> tile.numbers(Tag.POSITION))
            .filter(position -> position.length == 3)
            .toList();
    int count = positions.size();
    int across =
        across(data.number(Tag.UIH_TILE_COUNT, count) == count ? count : 0, "United Imaging");
    return cut(layout, whole, across, Math.ceilDiv(count, across), positions);
  }

  /** The tiles in a row. */
  private static int across(int count, String maker) {
    if (count < 1 || count > MOST_TILES) {
      throw new Damage(
          "it is a " + maker + " mosaic whose private header is gone",
          "export it again, and keep private attributes when you anonymise");
    }
    return (int) Math.ceil(Math.sqrt(count));
  }

  private static MosaicLayout cut(
      PixelLayout layout, Slice whole, int across, int down, List<double[]> positions) {
    int width = layout.columns() / across;
    int height = layout.rows() / down;
    Damage.unless(
        layout.frames() == 1
            && width * across == layout.columns()
            && height * down == layout.rows(),
        "its tiles do not make up its mosaic");
    return new MosaicLayout(
        width,
        height,
        IntStream.range(0, positions.size())
            .mapToObj(
                i ->
                    whole.tile(
                        i / across * height * layout.columns() + i % across * width,
                        positions.get(i)))
            .toList());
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
