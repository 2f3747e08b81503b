package org.isophase.job.fuse.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.Image;
import org.isophase.image.ScalarImage;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;

/** The channels of the scans. Each is fused on its own, with its namesakes in the other scans. */
final class Dyes {
  private Dyes() {}

  /** How many there are. Of complex numbers only the magnitude is fused, and opacity never is. */
  static int count(Image image) {
    return switch (image.channels()) {
      case GREY, GREY_ALPHA, COMPLEX -> 1;
      case RGB, RGBA -> 3;
      case MULTIPLE, DISPLACEMENT -> image.channelCount();
    };
  }

  /** Refuses a scan whose values must not be averaged with those of the first. */
  static void check(ImageFile file, ImageFile first) throws InputException {
    Image image = file.image();
    if (image.meaning() != Meaning.INTENSITIES) {
      throw new InputException(
          file.path(),
          "it holds "
              + (image.meaning().isLabels() ? "labels" : "vectors or tensors")
              + ", which cannot be averaged in k-space",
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
    List<String> wanted = names(members.getFirst().file().image());
    List<ScalarImage> images = new ArrayList<>();
    for (RegisteredScan member : members) {
      Image image = member.file().image();
      List<String> own = names(image);
      int index = own.isEmpty() || wanted.isEmpty() ? channel : own.indexOf(wanted.get(channel));
      images.add(count(image) == 1 ? member.scan().image() : image.values(index, 0, workers));
    }
    return images;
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
