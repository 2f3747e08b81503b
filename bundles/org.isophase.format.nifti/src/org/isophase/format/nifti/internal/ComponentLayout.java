package org.isophase.format.nifti.internal;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Reorientation;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.Meaning;
import org.isophase.io.Space;
import org.isophase.tensor.Workers;

/** The ways in which NIfTI files hold vectors and tensors, other than ITK's vectors in LPS. */
enum ComponentLayout {
  /** The standard's symmetric matrices, along the image's axes as in ANTs and DTI-TK. */
  SYMMETRIC_MATRIX(Meaning.TENSORS, false, Reorientation::axesToLps, 0, 1, 2, 3, 4, 5),
  /** The standard's displacements. */
  RAS_VECTOR(Meaning.VECTORS, false, _ -> Space.RAS, 0, 1, 2),
  /** The eigenvectors of FSL's dtifit. */
  FSL_EIGENVECTOR(Meaning.ORIENTATIONS, true, Reorientation::fslToLps, 0, 1, 2),
  /** xx, xy, xz, yy, yz, zz. */
  FSL_TENSOR(Meaning.TENSORS, true, Reorientation::fslToLps, 0, 1, 3, 2, 4, 5),
  /** xx, yy, zz, xy, xz, yz. */
  MRTRIX_TENSOR(Meaning.TENSORS, true, _ -> Space.RAS, 0, 3, 1, 4, 5, 2),
  /** The standard's order along the fourth axis, as DIPY's users save it. */
  LOWER_TRIANGLE(Meaning.TENSORS, true, Reorientation::axesToLps, 0, 1, 2, 3, 4, 5);

  private static final String FIELD = "nifti.components";
  private static final int SYMMETRIC_INTENT = 1005;

  private final Meaning meaning;
  private final boolean asFrames;
  private final Function<Grid, AffineTransform> toLps;
  private final int[] stored;

  /** {@code stored} gives the file's place for each of our channels. */
  ComponentLayout(
      Meaning meaning, boolean asFrames, Function<Grid, AffineTransform> toLps, int... stored) {
    this.meaning = meaning;
    this.asFrames = asFrames;
    this.toLps = toLps;
    this.stored = stored;
  }

  /** The image with its vectors or tensors in LPS, if its intent or its name says it has any. */
  static Image read(Image image, int intent, Path file, Workers workers) {
    String name = String.valueOf(file.getFileName());
    int count = image.planes().size();
    if (intent == SYMMETRIC_INTENT && (count == 6 || count == 3 && image.frames() == 1)) {
      return (image.frames() == 1 ? SYMMETRIC_MATRIX : LOWER_TRIANGLE).read(image, workers);
    }
    if (image.channelCount() > 1 || image.type().isInteger()) {
      return image;
    }
    if (count == 3 && name.matches("(?s)(.*[_-])?V[123][._-].*")) {
      return FSL_EIGENVECTOR.read(image, workers);
    }
    return Stream.of(FSL_TENSOR, MRTRIX_TENSOR, LOWER_TRIANGLE)
        .filter(_ -> count == 6 && name.matches("(?is)(.*[^a-z])?dti?[^a-z].*|.*tensor.*"))
        .filter(order -> order.definiteShare(image) > 0.7)
        .max(Comparator.comparingDouble(order -> order.definiteShare(image)))
        .map(order -> order.read(image, workers))
        .orElse(image);
  }

  /** How an image is to be written: as it was read, and other tensors as the standard has them. */
  static Optional<ComponentLayout> of(Image image) {
    return Stream.of(values())
        .filter(way -> way.meaning == image.meaning())
        .filter(way -> image.field(FIELD).equals(Optional.of(way.name())))
        .findFirst()
        .or(() -> Optional.of(SYMMETRIC_MATRIX).filter(way -> way.meaning == image.meaning()));
  }

  /** An image in LPS, which remembers that its file held it in this way. */
  Image marked(Image image) {
    return image.withField(FIELD, name());
  }

  /** The plain numbers of the file. */
  Image stored(Image image, Workers workers) {
    Image turned = Reorientation.mapped(image, toLps.apply(image.grid()).inverse(), workers);
    Samples[] planes = turned.planes().toArray(Samples[]::new);
    for (int channel = 0; asFrames && channel < planes.length; channel++) {
      planes[stored[channel]] = turned.plane(channel, 0);
    }
    Image plain =
        rebuilt(
            turned,
            asFrames ? Channels.GREY : Channels.MULTIPLE,
            asFrames ? planes.length : image.frames(),
            List.of(planes));
    return switch (this) {
      case SYMMETRIC_MATRIX ->
          KeptFields.withIntent(plain, SYMMETRIC_INTENT, planes.length / 3 + 1);
      case RAS_VECTOR -> KeptFields.withIntent(plain, Convention.DISPLACEMENT, 0);
      default -> plain;
    };
  }

  private Image read(Image image, Workers workers) {
    List<Samples> planes =
        IntStream.range(0, image.planes().size())
            .mapToObj(channel -> image.planes().get(stored[channel]))
            .toList();
    Image parts = rebuilt(image, Channels.MULTIPLE, 1, planes).withMeaning(meaning);
    return marked(Reorientation.mapped(parts, toLps.apply(image.grid()), workers));
  }

  private static Image rebuilt(Image like, Channels channels, int frames, List<Samples> planes) {
    return Image.of(like.grid(), channels, frames, planes)
        .withScaling(like.slope(), like.intercept())
        .withPhysical(like.isPhysical())
        .withFrameSeconds(like.frameSeconds())
        .withMetadata(like.metadata())
        .withMeaning(Meaning.INTENSITIES);
  }

  /** Diffusion tensors are positive definite, which tells the order of six unmarked volumes. */
  private double definiteShare(Image image) {
    int voxels = image.grid().shape().size();
    int filled = 0;
    int definite = 0;
    double[] d = new double[6];
    for (int i = 0; i < voxels; i += voxels / 4099 + 1) {
      for (int channel = 0; channel < d.length; channel++) {
        d[channel] = image.planes().get(stored[channel]).get(i);
      }
      filled += Vectors.length(d) > 0 ? 1 : 0;
      double minor = d[0] * d[2] - d[1] * d[1];
      double rest = 2 * d[1] * d[3] * d[4] - d[0] * d[4] * d[4] - d[2] * d[3] * d[3];
      definite += d[0] > 0 && minor > 0 && minor * d[5] + rest > 0 ? 1 : 0;
    }
    return (double) definite / Math.max(1, filled);
  }
}
