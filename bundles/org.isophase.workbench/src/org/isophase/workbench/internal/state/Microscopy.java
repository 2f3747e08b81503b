package org.isophase.workbench.internal.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.report.view.ViewPlane;
import org.isophase.tensor.Workers;

/** What sets a microscope's image apart from a patient's: its dyes, its axes and its unit. */
public final class Microscopy {
  /** No scanner for people or animals has finer voxels, in millimetres. */
  private static final double FINEST_SCAN = 0.01;

  /** The formats that know no side of a body. */
  private static final Pattern PLAIN_FORMATS = Pattern.compile("(?i).*(tiff|zarr|png|jpeg).*");

  private static final List<ColourMap> COLOURS =
      List.of(
          ColourMap.GREEN,
          ColourMap.MAGENTA,
          ColourMap.CYAN,
          ColourMap.YELLOW,
          ColourMap.RED,
          ColourMap.BLUE,
          ColourMap.GREY);

  private Microscopy() {}

  /** Whether an image's axes run towards the sides of a body. */
  public static boolean isAnatomical(Side side) {
    return side.file().image().isPhysical()
        && !isFine(side)
        && !PLAIN_FORMATS.matcher(side.file().format().name()).matches();
  }

  /** The unit in which lengths in an image are told. */
  public static Unit unit(Side side) {
    return isFine(side) ? new Unit("µm", 1000) : new Unit(side.file().unit(), 1);
  }

  /** A unit, and how many of it make one of the image's own. */
  public record Unit(String name, double factor) {}

  /** What the file calls a channel, or else its colour or its number. */
  public static String channelName(Image image, int channel) {
    String name = channel < image.looks().size() ? image.looks().get(channel).name() : "";
    if (!name.isBlank()) {
      return name.replaceAll("\\p{Cc}", " ");
    }
    return image.channels() == Channels.MULTIPLE
        ? "Channel " + channel
        : List.of("Red", "Green", "Blue").get(channel);
  }

  /** An image's first frame, with each dye in the colour and the range that its file gives. */
  static Layer layer(Image image, Workers workers) {
    Layer layer = Layer.of(image, workers);
    if (image.channels() != Channels.MULTIPLE || image.looks().isEmpty()) {
      return layer;
    }
    List<Optional<ColourMap>> stated = image.looks().stream().map(Microscopy::colour).toList();
    Deque<ColourMap> free = new ArrayDeque<>(COLOURS);
    stated.forEach(colour -> colour.ifPresent(free::remove));
    // Writers give every channel the same white where nobody has chosen.
    boolean alike = stated.stream().distinct().count() == 1;
    List<Layer> channels = new ArrayList<>();
    for (int i = 0; i < layer.channels().size(); i++) {
      Layer own = layer.channels().get(i);
      if (!alike) {
        own =
            own.coloured(
                stated.get(i).orElseGet(() -> free.isEmpty() ? ColourMap.HIDDEN : free.remove()));
      }
      // A window that spans the whole type was not chosen either, and would show black.
      if (image.looks().get(i).window().orElse(null) instanceof ChannelLook.Window window
          && window.end() > window.start()
          && window.end() - window.start() < 8 * own.window()) {
        own = own.ranging(window.start(), window.end());
      }
      channels.add(own);
    }
    return new Layer(
        layer.image(), layer.black(), layer.white(), layer.colourMap(), List.copyOf(channels));
  }

  /** The planes in which an image is seen. */
  static List<ViewPlane> planes(Side side) {
    List<ViewPlane> usual = ViewPlane.of(side.file().image().grid());
    if (isAnatomical(side)) {
      return usual;
    }
    if (usual.size() == 1) {
      return List.of(new ViewPlane("", "", usual.getFirst().axes()));
    }
    AffineTransform axes = side.grid().indexToPhysical();
    double[] x = Vectors.unit(axes.column(0));
    double[] across = Vectors.unit(Vectors.cross(x, axes.column(1)));
    double[] y = Vectors.cross(across, x);
    double[] z = Vectors.times(across, Math.signum(Vectors.dot(across, axes.column(2))));
    return List.of(plane("XY", x, y), plane("XZ", x, z), plane("YZ", z, y));
  }

  /** Whether most of an image is bright, so that its structures are the dark parts. */
  public static boolean isBrightField(Layer layer) {
    float[] values = layer.image().values();
    double bright = layer.black() + 0.65 * layer.window();
    return new SplittableRandom(1)
            .ints(200, 0, values.length)
            .filter(i -> values[i] > bright)
            .count()
        > 100;
  }

  private static boolean isFine(Side side) {
    return side.file().image().isPhysical() && side.fineGrid().spacing(0) < FINEST_SCAN;
  }

  private static Optional<ColourMap> colour(ChannelLook look) {
    if (look.colour().isPresent() && look.colour().getAsInt() != 0xffffff) {
      int wanted = look.colour().getAsInt();
      return COLOURS.stream()
          .min(
              Comparator.comparingDouble(
                  map -> Vectors.distance(hue(map.colour(255)), hue(wanted))));
    }
    if (look.name().matches("(?is).*(dapi|hoechst).*")) {
      return Optional.of(ColourMap.BLUE);
    }
    if (look.emission().isPresent()) {
      double light = look.emission().getAsDouble();
      return Optional.of(
          light < 490
              ? ColourMap.BLUE
              : light < 550
                  ? ColourMap.GREEN
                  : light < 585
                      ? ColourMap.YELLOW
                      : light < 645 ? ColourMap.RED : ColourMap.MAGENTA);
    }
    return look.colour().isPresent() ? Optional.of(ColourMap.GREY) : Optional.empty();
  }

  private static double[] hue(int rgb) {
    return Vectors.unit(
        new double[] {1 + (rgb >> 16 & 255), 1 + (rgb >> 8 & 255), 1 + (rgb & 255)});
  }

  private static ViewPlane plane(String name, double[] right, double[] down) {
    double[] normal = Vectors.cross(right, down);
    return new ViewPlane(name, "", AffineTransform.ofColumns(new double[3], right, down, normal));
  }
}
