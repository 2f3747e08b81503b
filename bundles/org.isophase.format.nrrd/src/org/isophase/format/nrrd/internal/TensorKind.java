package org.isophase.format.nrrd.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;

/** The kinds of axis that hold a tensor. */
enum TensorKind {
  SYMMETRIC("3D-symmetric-matrix", 0, 1, 3, 2, 4, 5),
  /** Teem's, which starts with a confidence. */
  MASKED("3D-masked-symmetric-matrix", -1, 0, 1, 3, 2, 4, 5),
  /** 3D Slicer's. */
  FULL("3D-matrix", 0, 1, 3, 1, 2, 4, 3, 4, 5),
  PLANE("2D-symmetric-matrix", 0, 1, 2);

  private static final String FIELD = "nrrd.kind";

  private final String word;
  private final List<Integer> channels;

  /** {@code channels} gives ours for each of the file's. */
  TensorKind(String word, int... channels) {
    this.word = word;
    this.channels = Arrays.stream(channels).boxed().toList();
  }

  /** The kind that a word names, if an image has its channels. */
  static Optional<TensorKind> named(String word, Image image) {
    return Stream.of(values())
        .filter(kind -> kind.word.equalsIgnoreCase(word) && image.frames() == 1)
        .filter(kind -> kind.channels.size() == image.channelCount())
        .findFirst();
  }

  /** How an image is to be written, if it holds tensors. */
  static Optional<TensorKind> of(Image image) {
    if (image.meaning() != Meaning.TENSORS || image.frames() > 1) {
      return Optional.empty();
    }
    return Optional.of(
        image.channelCount() == 3
            ? PLANE
            : image.field(FIELD).map(TensorKind::valueOf).orElse(SYMMETRIC));
  }

  String word() {
    return word;
  }

  /** Our channels, still in the measurement frame. A tensor without confidence becomes zero. */
  Image read(Image stored) {
    List<Samples> planes =
        IntStream.range(0, this == PLANE ? 3 : 6)
            .mapToObj(channel -> stored.plane(channels.indexOf(channel), 0))
            .toList();
    for (int i = 0; this == MASKED && i < planes.getFirst().count(); i++) {
      for (int channel = 0; channel < 6 && stored.plane(0, 0).get(i) < 0.5; channel++) {
        planes.get(channel).set(i, 0);
      }
    }
    return stored
        .withPlanes(stored.grid(), 1, planes)
        .withMeaning(Meaning.TENSORS)
        .withField(FIELD, name());
  }

  /** The file's channels. */
  Image stored(Image tensors) {
    List<Samples> planes =
        channels.stream()
            .map(channel -> channel < 0 ? confidence(tensors) : tensors.plane(channel, 0))
            .toList();
    return tensors.withPlanes(tensors.grid(), 1, planes);
  }

  private static Samples confidence(Image tensors) {
    Samples result = Samples.zeros(tensors.type(), tensors.grid().shape().size());
    for (Samples plane : tensors.planes()) {
      for (int i = 0; i < result.count(); i++) {
        if (plane.get(i) != 0) {
          result.set(i, 1);
        }
      }
    }
    return result;
  }
}
