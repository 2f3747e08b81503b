package org.isophase.workbench.internal.state;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Scene;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;
import org.isophase.workbench.internal.project.Spline;

/** The greatest value along each line of sight, which runs along an axis of the fixed grid. */
final class MaximumProjection {
  private final Workers workers;

  /** By the image and the axis. An entry goes with its image, as a frame of a series does. */
  private final Map<float[], Map<Integer, Projected>> kept = new WeakHashMap<>();

  private record Projected(Transform through, ScalarImage image) {}

  MaximumProjection(Workers workers) {
    this.workers = workers;
  }

  /** A scene that shows the projections in every slice of a view. */
  Scene of(Scene scene, Viewport view) {
    Grid grid = scene.fixed().image().grid();
    double[] sight = grid.physicalToIndex().applyToVector(view.pixelToSpace().column(2));
    int axis =
        IntStream.range(0, 3)
            .boxed()
            .max(Comparator.comparingDouble(i -> Math.abs(sight[i]) * grid.spacing(i)))
            .orElseThrow();
    Transform none = AffineTransform.identity(3);
    Layer fixed = scene.fixed().filtered(image -> projected(image, none, grid, axis));
    Layer moving =
        scene.mode() == Scene.Mode.FIXED
            ? fixed
            : scene.moving().filtered(image -> projected(image, scene.fixedToMoving(), grid, axis));
    return new Scene(fixed, moving, none, scene.mode(), scene.balance(), Scene.Overlay.NONE);
  }

  private ScalarImage projected(ScalarImage image, Transform through, Grid grid, int axis) {
    Map<Integer, Projected> own = kept.computeIfAbsent(image.values(), _ -> new HashMap<>());
    if (own.get(axis) instanceof Projected earlier && earlier.through.equals(through)) {
      return earlier.image;
    }
    float[] values =
        new Resampler(grid, Spline.quickOn(grid, through), Interpolation.LINEAR)
            .resample(image, Float.NaN, workers)
            .values();
    int length = grid.shape().length(axis);
    int stride = grid.shape().stride(axis);
    // Two equal slices, at the volume's two faces, give the same values everywhere between them.
    float[] greatest = new float[2 * (values.length / length)];
    Arrays.fill(greatest, Float.NaN);
    for (int i = 0; i < values.length; i++) {
      int at = i % stride + 2 * stride * (i / stride / length);
      if (values[i] > greatest[at] || Float.isNaN(greatest[at])) {
        greatest[at] = values[i];
        greatest[at + stride] = values[i];
      }
    }
    double[] scales = {1, 1, 1};
    double[] shift = new double[3];
    scales[axis] = length;
    shift[axis] = -0.5;
    var made =
        new ScalarImage(grid.sampled(grid.shape().withLength(axis, 2), scales, shift), greatest);
    own.put(axis, new Projected(through, made));
    return made;
  }
}
