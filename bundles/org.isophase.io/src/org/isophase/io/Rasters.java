package org.isophase.io;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;

/**
 * Converts between the JDK's pictures and images, sample for sample: no gamma and no colour profile
 * is applied.
 */
public final class Rasters {
  /** The meaning of one to four bands. */
  public static final List<Channels> BY_BANDS =
      List.of(Channels.GREY, Channels.GREY_ALPHA, Channels.RGB, Channels.RGBA);

  /** The warning for a picture that states a pixel size. */
  public static final String SIZE_IGNORED =
      "it states a pixel size, which is not used: it is read in pixels";

  /** More pixels in a millimetre than this, 2,400 to the inch, are no screen's or printer's. */
  private static final double FINEST_PRINT = 95;

  private static final int FEW_COLOURS = 32;

  private Rasters() {}

  /** Whether pixels per unit say more than a setting for printing; 0 millimetres are no unit. */
  public static boolean isPixelSize(double across, double down, double millimetres) {
    return across != down || millimetres > 0 && across / millimetres > FINEST_PRINT;
  }

  /** The image of a picture; a palette is looked up. */
  public static Image toImage(BufferedImage picture) {
    Raster raster = picture.getRaster();
    Grid grid = Grid.of(raster.getWidth(), raster.getHeight());
    List<Samples> planes = new ArrayList<>();
    if (picture.getColorModel() instanceof IndexColorModel palette) {
      int[] shifts = isGrey(palette, raster) ? new int[] {0, 24} : new int[] {16, 8, 0, 24};
      for (int band = 0; band < shifts.length - (palette.hasAlpha() ? 0 : 1); band++) {
        int shift = shifts[band];
        planes.add(
            plane(raster, 0, PixelType.UINT8, index -> palette.getRGB(index) >> shift & 0xff));
      }
    } else {
      PixelType type =
          raster.getTransferType() == DataBuffer.TYPE_BYTE ? PixelType.UINT8 : PixelType.UINT16;
      for (int band = 0; band < raster.getNumBands(); band++) {
        planes.add(plane(raster, band, type, sample -> sample));
      }
    }
    Image image = Image.of(grid, BY_BANDS.get(planes.size() - 1), 1, planes).withPhysical(false);
    // A few colours from a palette are how masks are commonly saved.
    return picture.getColorModel() instanceof IndexColorModel
            && planes.size() > 2
            && Arrays.stream(indices(raster)).distinct().count() <= FEW_COLOURS
        ? image.withMeaning(Meaning.APPARENT_LABELS)
        : image;
  }

  /** The picture of an image of 8 or 16 bits. */
  public static BufferedImage toPicture(Image image) {
    int bands = image.channelCount();
    boolean alpha = bands % 2 == 0;
    var model =
        new ComponentColorModel(
            ColorSpace.getInstance(bands < 3 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            alpha,
            false,
            alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            image.type() == PixelType.UINT8 ? DataBuffer.TYPE_BYTE : DataBuffer.TYPE_USHORT);
    int width = image.grid().shape().length(0);
    WritableRaster raster =
        model.createCompatibleWritableRaster(width, image.grid().shape().length(1));
    for (int band = 0; band < bands; band++) {
      Samples plane = image.plane(band, 0);
      for (int i = 0; i < plane.count(); i++) {
        raster.setSample(i % width, i / width, band, (int) plane.get(i));
      }
    }
    return new BufferedImage(model, raster, false, null);
  }

  /** Only the entries in use count: palettes are often padded. */
  private static boolean isGrey(IndexColorModel palette, Raster raster) {
    return Arrays.stream(indices(raster))
        .map(palette::getRGB)
        .allMatch(rgb -> (rgb & 0xffff) == (rgb >> 8 & 0xffff));
  }

  private static int[] indices(Raster raster) {
    return raster.getSamples(0, 0, raster.getWidth(), raster.getHeight(), 0, (int[]) null);
  }

  private static Samples plane(Raster raster, int band, PixelType type, IntToDoubleFunction value) {
    int width = raster.getWidth();
    Samples plane = Samples.zeros(type, width * raster.getHeight());
    int[] row = new int[width];
    for (int y = 0; y < raster.getHeight(); y++) {
      raster.getSamples(0, y, width, 1, band, row);
      for (int x = 0; x < width; x++) {
        plane.set(y * width + x, value.applyAsDouble(row[x]));
      }
    }
    return plane;
  }

  /** Turns 8-bit luma and chroma of full range, as JPEG defines them, into red, green and blue. */
  public static void toRgb(List<Samples> planes) {
    for (int i = 0; i < planes.getFirst().count(); i++) {
      double luma = planes.get(0).get(i);
      double blue = planes.get(1).get(i) - 128;
      double red = planes.get(2).get(i) - 128;
      planes.get(0).set(i, luma + 1.402 * red);
      planes.get(1).set(i, luma - 0.344136 * blue - 0.714136 * red);
      planes.get(2).set(i, luma + 1.772 * blue);
    }
  }
}
