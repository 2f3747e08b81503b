package org.isophase.job.apply.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.metadata.Meaning;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * The change of brightness that belongs to some transforms. Echo-planar distortion moves signal
 * without losing it, so the result of {@code unwarp} holds a factor for each undistorted voxel.
 */
record Modulation(List<Factor> factors, boolean inverse) {
  private static final String FILE = "modulation.nii.gz";

  /** A map, and for each frame the way to it from the output's points. */
  private record Factor(ScalarImage map, IntFunction<Transform> fromOutput) {}

  /**
   * The modulation of a chain. Labels, vectors and tensors have none.
   *
   * @param steps from the output's side to the input's: one transform, or one for each frame
   */
  static Modulation of(
      StoredTransforms transforms, List<List<Transform>> steps, Image kind, JobContext context)
      throws InputException {
    List<Path> files = transforms.inverse() ? transforms.files() : transforms.files().reversed();
    List<Factor> factors = new ArrayList<>();
    for (int i = 0; i < files.size() && kind.meaning() == Meaning.INTENSITIES; i++) {
      if (StoredResult.find(files.get(i)).flatMap(result -> result.file(FILE)).orElse(null)
          instanceof Path file) {
        List<List<Transform>> before =
            new ArrayList<>(steps.subList(0, transforms.inverse() ? i + 1 : i));
        before.addFirst(List.of(AffineTransform.identity(3)));
        factors.add(
            new Factor(
                context.read(file).image().values(0, 0, context.workers()),
                frame ->
                    Transform.chain(
                        before.stream().map(each -> each.get(frame % each.size())).toList())));
      }
    }
    return new Modulation(factors, transforms.inverse());
  }

  /**
   * Resampled frames, from one on, at their new brightness. They become floats, which cannot
   * overflow.
   */
  Image applied(Image image, int firstFrame, Workers workers) {
    if (factors.isEmpty()) {
      return image;
    }
    List<Samples> planes =
        workers.map(
            image.planes().size(),
            plane -> {
              int frame = plane % image.frames();
              float[] values =
                  image.values(plane / image.frames(), frame, workers).values().clone();
              for (Factor factor : factors) {
                float[] by =
                    new Resampler(
                            image.grid(),
                            factor.fromOutput.apply(firstFrame + frame),
                            Interpolation.LINEAR)
                        .resample(factor.map, 1, workers)
                        .values();
                for (int i = 0; i < values.length; i++) {
                  values[i] = inverse ? values[i] / by[i] : values[i] * by[i];
                }
              }
              return Samples.of(PixelType.FLOAT32, values, workers);
            });
    return image.withPlanes(image.grid(), image.frames(), planes).withScaling(1, 0);
  }

  /** The same, block by block. */
  LazyImage applied(LazyImage image) {
    if (factors.isEmpty()) {
      return image;
    }
    Image kind = applied(Blocks.placedKind(image), 0, Workers.SERIAL);
    return Blocks.computed(
        image.grid(),
        kind,
        (region, frame, workers) -> applied(image.read(region, frame, workers), frame, workers));
  }
}
