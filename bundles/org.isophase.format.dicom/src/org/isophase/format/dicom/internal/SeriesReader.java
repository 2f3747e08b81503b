package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.io.Units;

/** Puts the pixels of a series into an image. */
final class SeriesReader {
  private final List<Instance> series;
  private final Instance first;
  private final Instance.Picture picture;
  private final double seconds;
  private final SliceStack positions;
  private final FormatContext context;
  private final PixelType type;

  /** Whether one slope and intercept serve all slices, so that the stored numbers can stay. */
  private final boolean uniform;

  SeriesReader(List<Instance> series, Path path, FormatContext context) throws InputException {
    this.series = series;
    this.context = context;
    first = series.getFirst();
    picture = first.picture();
    series.stream()
        .flatMap(instance -> instance.notes().stream())
        .distinct()
        .forEach(note -> context.warn(path, note));
    positions = SliceStack.of(series, path, context);
    seconds =
        Timeline.seconds(
            positions.places().getFirst(), first.seconds(), text -> context.warn(path, text));
    Slice model = first.slices().getFirst();
    uniform =
        series.stream()
            .flatMap(instance -> instance.slices().stream())
            .allMatch(
                slice -> slice.slope() == model.slope() && slice.intercept() == model.intercept());
    type =
        uniform
            ? picture.type()
            : picture.type().fitsFloat() ? PixelType.FLOAT32 : PixelType.FLOAT64;

    int depth = positions.grid().shape().length(2);
    // A frame is decoded beside the volumes, as 32-bit numbers at worst; uneven slices are held
    // twice.
    context.checkSize(
        path,
        (double) picture.stored().columns() * picture.stored().rows(),
        4 * picture.channels(),
        PixelType.INT32);
    context.checkSize(
        path,
        (double) picture.width() * picture.height() * Math.max(depth, positions.places().size()),
        (isEven() ? 1.0 : 2) * positions.frames() * picture.channels(),
        type);
  }

  Image read() throws IOException {
    int frames = positions.frames();
    int size = picture.width() * picture.height() * positions.places().size();
    List<Samples> volumes = Samples.zeros(type, size, (long) frames * picture.channels());
    Map<Slice, Integer> slots = new IdentityHashMap<>();
    for (List<Slice> place : positions.places()) {
      place.forEach(slice -> slots.put(slice, slots.size()));
    }
    Blocks.forEach(
        series.size(),
        context.workers(),
        i -> Damage.carried(series.get(i).file(), () -> copy(series.get(i), slots, volumes)));
    Image image =
        Image.of(
                positions.grid(),
                volumes.size() > frames ? Channels.RGB : Channels.GREY,
                frames,
                isEven() ? volumes : volumes.stream().map(this::evened).toList())
            .withPhysical(picture.physical());
    Slice model = first.slices().getFirst();
    return Units.timed(
        uniform ? image.withScaling(model.slope(), model.intercept()) : image,
        frames > 1 ? seconds : 1);
  }

  private boolean isEven() {
    return Arrays.equals(
        positions.depths(),
        IntStream.range(0, positions.grid().shape().length(2)).asDoubleStream().toArray());
  }

  private Instance copy(Instance instance, Map<Slice, Integer> slots, List<Samples> volumes)
      throws IOException, InputException {
    Frames stored = new Frames(DicomFile.whole(instance.file()));
    int frames = positions.frames();
    int rowBytes = picture.width() * type.bytes();
    List<Samples> planes = List.of();
    for (Slice slice : instance.slices()) {
      if (slice.corner() == 0) {
        planes =
            stored.get(slice.frame(), instance.file(), context).stream()
                .map(
                    plane ->
                        uniform ? plane : plane.rescaled(slice.slope(), slice.intercept(), type))
                .toList();
      }
      int slot = slots.getOrDefault(slice, 0);
      for (int sample = 0; sample < planes.size(); sample++) {
        for (int row = 0; row < picture.height(); row++) {
          System.arraycopy(
              planes.get(sample).bytes(),
              (slice.corner() + row * instance.picture().stored().columns()) * type.bytes(),
              volumes.get(sample * frames + slot % frames).bytes(),
              (slot / frames * picture.height() + row) * rowBytes,
              rowBytes);
        }
      }
    }
    return instance;
  }

  /** Each slice of the grid is a blend of the two stored ones around it. */
  private Samples evened(Samples uneven) {
    double[] depths = positions.depths();
    int area = picture.width() * picture.height();
    Samples even = Samples.zeros(type, positions.grid().shape().size());
    int below = 0;
    for (int slice = 0; slice < even.count() / area; slice++) {
      while (below < depths.length - 2 && depths[below + 1] < slice) {
        below++;
      }
      double share = (slice - depths[below]) / (depths[below + 1] - depths[below]);
      for (int i = 0; i < area; i++) {
        even.set(
            slice * area + i,
            (1 - share) * uneven.get(below * area + i)
                + share * uneven.get((below + 1) * area + i));
      }
    }
    return even;
  }
}
