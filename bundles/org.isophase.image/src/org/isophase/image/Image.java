package org.isophase.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.image.metadata.GradientTable;
import org.isophase.image.metadata.Meaning;
import org.isophase.image.metadata.Metadata;
import org.isophase.tensor.Workers;

/**
 * An image as a file holds it: a grid, one or more frames in time, one or more channels, and
 * numbers in their stored type. The value of a sample is {@code slope · stored + intercept}. Copies
 * share their samples.
 */
public final class Image {
  private static final double[] LUMA = {0.299, 0.587, 0.114};
  private static final double[] TRACE = {1 / 3.0, 0, 1 / 3.0, 0, 0, 1 / 3.0};

  private final Grid grid;
  private final Channels channels;
  private final int frames;
  private final List<Samples> planes;
  private final Calibration calibration;
  private final Metadata metadata;

  private record Calibration(
      double slope, double intercept, double frameSeconds, boolean physical) {}

  private Image(
      Grid grid,
      Channels channels,
      int frames,
      List<Samples> planes,
      Calibration calibration,
      Metadata metadata) {
    if (frames < 1 || planes.size() % frames != 0 || !channels.allows(planes.size() / frames)) {
      throw new IllegalArgumentException(
          planes.size() + " planes make no " + frames + " frames of " + channels);
    }
    for (Samples plane : planes) {
      if (plane.count() != grid.shape().size() || plane.type() != planes.getFirst().type()) {
        throw new IllegalArgumentException(
            "Every plane needs " + grid.shape() + " samples of one type");
      }
    }
    this.grid = grid;
    this.channels = channels;
    this.frames = frames;
    this.planes = List.copyOf(planes);
    this.calibration = calibration;
    this.metadata = metadata.fitted(channels == Channels.DISPLACEMENT, channelCount(), frames);
  }

  /**
   * Makes an image from one plane for each channel and frame: all frames of the first channel come
   * first.
   */
  public static Image of(Grid grid, Channels channels, int frames, List<Samples> planes) {
    return new Image(grid, channels, frames, planes, new Calibration(1, 0, 1, true), Metadata.NONE);
  }

  /** Stores a scalar image in a pixel type. */
  public static Image of(ScalarImage image, PixelType type, Workers workers) {
    return of(image.grid(), Channels.GREY, 1, List.of(Samples.of(type, image.values(), workers)));
  }

  /** This image with a rule that turns stored numbers into values. */
  public Image withScaling(double slope, double intercept) {
    if (slope == 0 || !Double.isFinite(slope + intercept)) {
      throw new IllegalArgumentException(
          "No scaling has the slope " + slope + " and the intercept " + intercept);
    }
    return with(new Calibration(slope, intercept, frameSeconds(), isPhysical()));
  }

  /** This image with another time between frames. */
  public Image withFrameSeconds(double seconds) {
    if (!(seconds > 0 && Double.isFinite(seconds))) {
      throw new IllegalArgumentException(
          "The time between frames must be positive, got " + seconds);
    }
    return with(new Calibration(slope(), intercept(), seconds, isPhysical()));
  }

  /** This image, marked as measured in millimetres or in pixels. */
  public Image withPhysical(boolean physical) {
    return with(new Calibration(slope(), intercept(), frameSeconds(), physical));
  }

  /** This image with a look for each channel. Any other number of them counts as none. */
  public Image withLooks(List<ChannelLook> others) {
    return with(meaning(), others, gradients());
  }

  /** This image with another meaning. One that does not fit the channels counts as intensities. */
  public Image withMeaning(Meaning other) {
    return with(other, looks(), gradients());
  }

  /** This image for a user who asks to blend it, which overrules a guess that it holds labels. */
  public Image withoutApparentLabels() {
    return meaning() == Meaning.APPARENT_LABELS ? withMeaning(Meaning.INTENSITIES) : this;
  }

  /** This image as a diffusion series. A table of another length than the frames counts as none. */
  public Image withGradients(GradientTable table) {
    return with(meaning(), looks(), Optional.of(table));
  }

  /** This image, with or without its file's word that the third axis is one of space. */
  public Image withStatedSlices(boolean stated) {
    return withMetadata(new Metadata(meaning(), looks(), gradients(), stated, metadata.fields()));
  }

  /** This image with one more of {@link Metadata#fields}. */
  public Image withField(String key, String value) {
    Map<String, String> fields = new HashMap<>(metadata.fields());
    fields.put(key, value);
    return withMetadata(
        new Metadata(meaning(), looks(), gradients(), metadata.statesSlices(), fields));
  }

  /** This image with what another file said, as far as that fits its channels and frames. */
  public Image withMetadata(Metadata other) {
    return new Image(grid, channels, frames, planes, calibration, other);
  }

  /** An image of the same kind and calibration with other samples. */
  public Image withPlanes(Grid otherGrid, int otherFrames, List<Samples> otherPlanes) {
    return new Image(otherGrid, channels, otherFrames, otherPlanes, calibration, metadata);
  }

  /** The same samples on another grid with as many voxels. */
  public Image on(Grid other) {
    return withPlanes(other, frames, planes);
  }

  /** An image of this kind whose planes are all the same zeros: a description, not to be filled. */
  public Image layout(Grid otherGrid, int otherFrames, PixelType type) {
    Samples zeros = Samples.zeros(type, otherGrid.shape().size());
    return withPlanes(
        otherGrid, otherFrames, Collections.nCopies(otherFrames * channelCount(), zeros));
  }

  /** Where the voxels lie. */
  public Grid grid() {
    return grid;
  }

  /** What the channels mean. */
  public Channels channels() {
    return channels;
  }

  /** The number of channels. */
  public int channelCount() {
    return planes.size() / frames;
  }

  /** The number of channels other than opacity. */
  public int colourCount() {
    boolean alpha = channels == Channels.RGBA || channels == Channels.GREY_ALPHA;
    return channelCount() - (alpha ? 1 : 0);
  }

  /** The name and colour of each channel; empty if its file gave none. */
  public List<ChannelLook> looks() {
    return metadata.looks();
  }

  /** What the file said, beyond the grid and the numbers. */
  public Metadata metadata() {
    return metadata;
  }

  /** What the values stand for. */
  public Meaning meaning() {
    return metadata.meaning();
  }

  /** The weighting of each frame, if this is a diffusion series. */
  public Optional<GradientTable> gradients() {
    return metadata.gradients();
  }

  /** One of {@link Metadata#fields}. */
  public Optional<String> field(String key) {
    return Optional.ofNullable(metadata.fields().get(key));
  }

  /** The number of frames; 1 unless this is a series. */
  public int frames() {
    return frames;
  }

  /** The time between frames; 1 where it is unknown. */
  public double frameSeconds() {
    return calibration.frameSeconds;
  }

  /** Whether the grid is measured in millimetres, not in pixels. */
  public boolean isPhysical() {
    return calibration.physical;
  }

  /** How the numbers are stored. */
  public PixelType type() {
    return planes.getFirst().type();
  }

  /** The factor from stored numbers to values. */
  public double slope() {
    return calibration.slope;
  }

  /** The value of a stored zero. */
  public double intercept() {
    return calibration.intercept;
  }

  /** Whether the values differ from the stored numbers. */
  public boolean isScaled() {
    return slope() != 1 || intercept() != 0;
  }

  /** The same values as single-precision numbers, with no slope or intercept. */
  public Image inFloats(Workers workers) {
    List<Samples> values =
        planes.stream()
            .map(plane -> plane.toFloats(slope(), intercept(), workers))
            .map(floats -> Samples.of(PixelType.FLOAT32, floats, workers))
            .toList();
    return withPlanes(grid, frames, values).withScaling(1, 0);
  }

  /** All planes: the frames of the first channel, then those of the next. */
  public List<Samples> planes() {
    return planes;
  }

  /** The samples of one channel in one frame. */
  public Samples plane(int channel, int frame) {
    return planes.get(channel * frames + Objects.checkIndex(frame, frames));
  }

  /** One frame, with all its channels. */
  public Image frame(int index) {
    return frames(index, index + 1);
  }

  /** The frames from one up to, but not including, another. */
  public Image frames(int from, int to) {
    List<Samples> some = new ArrayList<>();
    for (int channel = 0; channel < channelCount(); channel++) {
      for (int frame = from; frame < to; frame++) {
        some.add(plane(channel, frame));
      }
    }
    return withPlanes(grid, to - from, some);
  }

  /** One channel, with all its frames, as a grey image. */
  public Image channel(int index) {
    return new Image(
            grid,
            Channels.GREY,
            frames,
            planes.subList(index * frames, (index + 1) * frames),
            calibration,
            metadata)
        .withLooks(looks().isEmpty() ? List.of() : List.of(looks().get(index)));
  }

  /** The values of one channel in one frame. */
  public ScalarImage values(int channel, int frame, Workers workers) {
    return new ScalarImage(grid, plane(channel, frame).toFloats(slope(), intercept(), workers));
  }

  /**
   * One number a voxel to register on: the luma of a colour, the length of a complex number or
   * vector, the mean diffusivity of a tensor, or the mean of other channels.
   */
  public ScalarImage brightness(int frame, Workers workers) {
    if (channels == Channels.GREY || channels == Channels.GREY_ALPHA) {
      return values(0, frame, workers);
    }
    boolean colour = channels.isColour();
    boolean tensors = meaning() == Meaning.TENSORS;
    boolean length = channels == Channels.COMPLEX || meaning().turns() && !tensors;
    int used = colour ? LUMA.length : channelCount();
    double[] weights = new double[used];
    Arrays.setAll(weights, c -> colour ? LUMA[c] : tensors ? TRACE[c] : 1.0 / used);
    float[] brightness = new float[grid.shape().size()];
    workers.forRanges(
        brightness.length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double sum = 0;
            for (int channel = 0; channel < used; channel++) {
              double value = slope() * plane(channel, frame).get(i) + intercept();
              sum += value * (length ? value : weights[channel]);
            }
            brightness[i] = (float) (length ? Math.sqrt(sum) : sum);
          }
        });
    return new ScalarImage(grid, brightness);
  }

  private Image with(Calibration other) {
    return new Image(grid, channels, frames, planes, other, metadata);
  }

  private Image with(Meaning meaning, List<ChannelLook> looks, Optional<GradientTable> gradients) {
    return withMetadata(
        new Metadata(meaning, looks, gradients, metadata.statesSlices(), metadata.fields()));
  }
}
