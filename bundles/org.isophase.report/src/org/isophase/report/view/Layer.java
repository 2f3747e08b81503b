package org.isophase.report.view;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * One frame of an image, and how its values are shown.
 *
 * @param black the value at the dark end of the colour map
 * @param channels if there are any, their colours are added, and the image is their brightness
 */
public record Layer(
    ScalarImage image, double black, double white, ColourMap colourMap, List<Layer> channels) {
  /** Dyes get these in turn. The first two suit colour-blind eyes. */
  private static final List<ColourMap> DYES =
      List.of(
          ColourMap.GREEN,
          ColourMap.MAGENTA,
          ColourMap.CYAN,
          ColourMap.YELLOW,
          ColourMap.RED,
          ColourMap.BLUE);

  private static final List<ColourMap> PRIMARIES =
      List.of(ColourMap.RED, ColourMap.GREEN, ColourMap.BLUE);

  /** A layer of one channel. */
  public Layer(ScalarImage image, double black, double white, ColourMap colourMap) {
    this(image, black, white, colourMap, List.of());
  }

  /** Shows the useful range of the values in grey. */
  public static Layer of(ScalarImage image) {
    return of(image, Intensities.of(image.values()));
  }

  /** The same, where the distribution of the values is known. */
  public static Layer of(ScalarImage image, Intensities intensities) {
    return new Layer(
        image.on(image.grid().withDimension(3)),
        intensities.low(),
        intensities.high(),
        ColourMap.GREY);
  }

  /** An image's first frame: a photograph in its own colours, and each dye in a colour. */
  public static Layer of(Image image, Workers workers) {
    Layer grey = of(image.brightness(0, workers));
    boolean photograph = image.channels().isColour();
    int count =
        photograph
            ? PRIMARIES.size()
            : image.channels() == Channels.MULTIPLE ? image.channelCount() : 0;
    List<Layer> channels = new ArrayList<>();
    for (int channel = 0; channel < count; channel++) {
      Layer own = of(image.values(channel, 0, workers));
      channels.add(
          photograph
              ? own.ranging(grey.black, grey.white).coloured(PRIMARIES.get(channel))
              : own.coloured(channel < DYES.size() ? DYES.get(channel) : ColourMap.HIDDEN));
    }
    return new Layer(grey.image, grey.black, grey.white, grey.colourMap, List.copyOf(channels));
  }

  /** A frame of an image with as many channels, shown in the same way. */
  public Layer showing(Image other, int frame, Workers workers) {
    List<Layer> parts =
        IntStream.range(0, channels.size())
            .mapToObj(i -> channels.get(i).showing(other.values(i, frame, workers), List.of()))
            .toList();
    return showing(other.brightness(frame, workers), parts);
  }

  /** This layer with its image and each channel's changed in the same way. */
  public Layer filtered(UnaryOperator<ScalarImage> filter) {
    return showing(
        filter.apply(image), channels.stream().map(part -> part.filtered(filter)).toList());
  }

  /** This layer with another width and middle of the range that is shown. */
  public Layer windowed(double window, double level) {
    return ranging(level - window / 2, level + window / 2);
  }

  /** This layer with other ends of the range that is shown. Its channels' move in proportion. */
  public Layer ranging(double dark, double bright) {
    double span = Math.max(window(), Double.MIN_NORMAL);
    List<Layer> parts =
        channels.stream()
            .map(
                part ->
                    part.ranging(
                        part.black + part.window() * (dark - black) / span,
                        part.white + part.window() * (bright - white) / span))
            .toList();
    return new Layer(image, dark, bright, colourMap, parts);
  }

  /** This layer in other colours. */
  public Layer coloured(ColourMap other) {
    return new Layer(image, black, white, other, channels);
  }

  /** This layer with one channel in other colours. */
  public Layer coloured(int channel, ColourMap other) {
    List<Layer> parts = new ArrayList<>(channels);
    parts.set(channel, parts.get(channel).coloured(other));
    return new Layer(image, black, white, colourMap, List.copyOf(parts));
  }

  /** The width of the range that is shown. */
  public double window() {
    return white - black;
  }

  /** The middle of the range that is shown. */
  public double level() {
    return (black + white) / 2;
  }

  /** The value of the voxel at a point; empty outside the image. */
  public OptionalDouble at(double... point) {
    int voxel = image.grid().nearest(point);
    return voxel < 0 ? OptionalDouble.empty() : OptionalDouble.of(image.values()[voxel]);
  }

  /** Levels from 0 to 255 on a slice, and -1 where the image has no value. */
  public int[] levels(Viewport view, Transform sliceToImage, Workers workers) {
    float[] values =
        new Resampler(view.grid(), sliceToImage, Interpolation.LINEAR)
            .resample(image, Float.NaN, workers)
            .values();
    int[] levels = new int[values.length];
    double scale = 255 / Math.max(window(), Double.MIN_NORMAL);
    for (int i = 0; i < levels.length; i++) {
      levels[i] =
          Float.isNaN(values[i])
              ? -1
              : Math.clamp((long) ((values[i] - black) * scale + 0.5), 0, 255);
    }
    return levels;
  }

  /** The colours 0xRRGGBB on a slice whose levels are known. */
  int[] colours(int[] levels, Viewport view, Transform sliceToImage, Workers workers) {
    int[] colours = new int[levels.length];
    for (int i = 0; i < colours.length && channels.isEmpty(); i++) {
      colours[i] = levels[i] < 0 ? 0 : colourMap.colour(levels[i]);
    }
    for (Layer channel : channels) {
      int[] own =
          channel.colourMap == ColourMap.HIDDEN
              ? new int[0]
              : channel.levels(view, sliceToImage, workers);
      for (int i = 0; i < own.length; i++) {
        colours[i] =
            own[i] < 0 ? colours[i] : ColourMap.sum(colours[i], channel.colourMap.colour(own[i]));
      }
    }
    return colours;
  }

  private Layer showing(ScalarImage frame, List<Layer> parts) {
    return new Layer(frame.on(frame.grid().withDimension(3)), black, white, colourMap, parts);
  }
}
