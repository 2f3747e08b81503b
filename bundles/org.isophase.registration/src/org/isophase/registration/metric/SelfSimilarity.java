package org.isophase.registration.metric;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.Filters;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The self-similarity context of Heinrich and others (MIND-SSC, 2013): how alike the patches round
 * a voxel are to each other. Scans with no relation between their values still share that, as MR
 * and ultrasound do.
 *
 * @param patch the width of a patch, as a Gaussian in voxels
 */
public record SelfSimilarity(double patch) implements Metric {
  /** A voxel's mean distance counts as at least this share of the whole image's. */
  private static final float FLAT = 1e-3f;

  /** With patches of about three voxels a side. */
  public SelfSimilarity() {
    this(0.8);
  }

  @Override
  public String id() {
    return "self-similarity";
  }

  @Override
  public String summary() {
    return "Compares the pattern round each voxel, for unlike modalities such as MR and"
        + " ultrasound.";
  }

  @Override
  public Cost cost(MetricSamples samples) {
    return Correlation.global(samples);
  }

  /** Both scans on like lattices along the fixed scan's axes, since descriptors have directions. */
  @Override
  public List<ImagePair> features(RegistrationRequest pair, double spacing, Workers workers) {
    ScalarImage fixed = pair.fixed().pyramid().isotropic(spacing, workers);
    ScalarImage moving =
        Resampler.onto(fixed.grid().moved(pair.initial()), Interpolation.LINEAR)
            .resample(pair.movingLevel(spacing, workers), Float.NaN, workers);
    List<ScalarImage> own = descriptors(fixed, workers);
    List<ScalarImage> other = descriptors(moving, workers);
    return IntStream.range(0, own.size())
        .mapToObj(i -> new ImagePair(own.get(i), other.get(i)))
        .toList();
  }

  /**
   * One image from 0 to 1 for each two neighbours along different axes: 4 in a picture, and 12 in a
   * volume. They are NaN next to a gap.
   */
  private List<ScalarImage> descriptors(ScalarImage image, Workers workers) {
    List<ScalarImage> distances = new ArrayList<>();
    for (int first = 0; first < image.grid().dimension(); first++) {
      for (int second = 0; second < first; second++) {
        for (int signs = 0; signs < 4; signs++) {
          distances.add(
              distance(image, first, 1 - 2 * (signs % 2), second, 1 - 2 * (signs / 2), workers));
        }
      }
    }
    int size = image.values().length;
    float[] least = distances.getFirst().values().clone();
    float[] mean = new float[size];
    for (ScalarImage distance : distances) {
      float[] values = distance.values();
      for (int i = 0; i < size; i++) {
        least[i] = Math.min(least[i], values[i]);
        mean[i] += values[i] / distances.size();
      }
    }
    double typical =
        IntStream.range(0, size)
            .mapToDouble(i -> mean[i] - least[i])
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    float floor = (float) (FLAT * typical) + Float.MIN_NORMAL;
    for (ScalarImage distance : distances) {
      float[] values = distance.values();
      for (int i = 0; i < size; i++) {
        values[i] = (float) Math.exp((least[i] - values[i]) / Math.max(floor, mean[i] - least[i]));
      }
    }
    return distances;
  }

  /** The mean squared difference between the patches one step along each of two axes. */
  private ScalarImage distance(
      ScalarImage image, int axis, int step, int otherAxis, int otherStep, Workers workers) {
    Shape shape = image.grid().shape();
    float[] values = image.values();
    float[] squares = new float[values.length];
    int stride = shape.stride(axis);
    int otherStride = shape.stride(otherAxis);
    for (int i = 0; i < values.length; i++) {
      // At the border, a voxel is its own neighbour.
      int at = i / stride % shape.length(axis);
      int otherAt = i / otherStride % shape.length(otherAxis);
      int near = Math.clamp(at + step, 0, shape.length(axis) - 1) - at;
      int otherNear = Math.clamp(otherAt + otherStep, 0, shape.length(otherAxis) - 1) - otherAt;
      float difference = values[i + near * stride] - values[i + otherNear * otherStride];
      squares[i] = difference * difference;
    }
    ScalarImage smooth = Filters.gaussian(new ScalarImage(image.grid(), squares), patch, workers);
    float[] result = smooth.values();
    for (int i = 0; i < result.length; i++) {
      result[i] = Float.isNaN(squares[i]) ? Float.NaN : result[i];
    }
    return smooth;
  }
}
