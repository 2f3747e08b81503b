package org.isophase.job.fuse.internal;

import java.util.Collections;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;

/** The channels of the scans. Each is fused on its own, with its namesakes in the other scans. */
final class Dyes {
  private Dyes() {}

  /** How many there are. Of complex numbers only the magnitude is fused, and opacity never is. */
  static int count(Image image) {
    return image.channels() == Channels.COMPLEX ? 1 : image.colourCount();
  }

  /** Refuses a scan whose values must not be averaged with those of the first. */
  static void check(ImageFile file, ImageFile first) throws InputException {
    Image image = file.image();
    if (image.meaning() != Meaning.INTENSITIES) {
      throw new InputException(
          file.path(),
          "it holds "
              + (image.meaning().isLabels() ? "labels" : "vectors or tensors")
              + ", which cannot be averaged",
          "fuse the scans from which it was made");
    }
    List<String> own = names(image);
    List<String> wanted = names(first.image());
    if (count(image) != count(first.image())
        || count(image) > 1 && !own.isEmpty() && !wanted.isEmpty() && !own.containsAll(wanted)) {
      throw new InputException(
          file.path(),
          "it has other channels than " + first.path().getFileName(),
          "give scans of the same channels, or of one each");
    }
  }

  /** One of the first scan's channels, from every scan. */
  static List<ScalarImage> of(List<RegisteredScan> members, int channel, Workers workers) {
    Image first = members.getFirst().file().image();
    return members.stream()
        .map(
            member ->
                count(first) == 1
                    ? member.scan().image()
                    : values(member.file().image(), first, channel, workers))
        .toList();
  }

  /** The namesake in an image of one of the first scan's channels. */
  static ScalarImage values(Image image, Image first, int channel, Workers workers) {
    if (count(image) == 1) {
      return image.brightness(0, workers);
    }
    List<String> own = names(image);
    List<String> wanted = names(first);
    int index = own.isEmpty() || wanted.isEmpty() ? channel : own.indexOf(wanted.get(channel));
    return image.values(index, 0, workers);
  }

  /** The kind of an image with only the channels that are fused. */
  static Image kind(Image image) {
    int count = count(image);
    if (count == image.channelCount()) {
      return Blocks.kind(image, image.frames());
    }
    PixelType type = image.channels() == Channels.COMPLEX ? PixelType.FLOAT32 : image.type();
    return Image.of(
            Grid.of(1, 1),
            count == 1 ? Channels.GREY : Channels.RGB,
            image.frames(),
            Collections.nCopies(count * image.frames(), Samples.zeros(type, 1)))
        .withPhysical(image.isPhysical())
        .withFrameSeconds(image.frameSeconds());
  }

  /** None unless they tell the channels apart. */
  private static List<String> names(Image image) {
    List<String> names =
        image.looks().stream()
            .map(ChannelLook::name)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    return names.size() == image.channelCount() ? names : List.of();
  }
}
