package org.example.centroid;

import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.osgi.service.component.annotations.Component;

/** Puts the centre of brightness of one scan on that of the other. */
@Component
public final class CentroidMethod implements RegistrationService {
  private static final Parameter<Double> THRESHOLD =
      Parameter.number(
          "threshold",
          0.1,
          0,
          0.9,
          "Voxels below this share of the brightest tissue are background.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("centroid", "Centre of brightness")
          .summary("A shift between two scans that each show the same whole object.")
          .models(Model.TRANSLATION)
          .parameters(THRESHOLD)
          .build();

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    double threshold = request.settings().get(THRESHOLD);
    monitor.progress(0, "weighing the fixed scan");
    double[] fixed = centroid(request.fixed(), threshold);
    monitor.progress(0.5, "weighing the moving scan");
    double[] moving = centroid(request.moving(), threshold);
    // The result includes the initial transform: keep its rotation, and change only its shift.
    AffineTransform fixedToMoving = request.initial().taking(fixed, moving);
    double moved = Vectors.distance(request.initial().apply(fixed), moving);
    return RegistrationResult.of(
        fixedToMoving, Evidence.NONE.withFigure("Distance between the centres", moved, "mm"));
  }

  private static double[] centroid(Scan scan, double threshold) throws RegistrationException {
    // These values run from 0 to about 1. Masked voxels are NaN, which is never above a threshold.
    float[] values = scan.pyramid().finest().values();
    int[] lengths = scan.grid().shape().lengths();
    double[] sum = new double[lengths.length];
    double mass = 0;
    for (int voxel = 0; voxel < values.length; voxel++) {
      double weight = values[voxel] - threshold;
      if (weight > 0) {
        mass += weight;
        int rest = voxel;
        for (int axis = 0; axis < lengths.length; axis++) {
          sum[axis] += weight * (rest % lengths[axis]);
          rest /= lengths[axis];
        }
      }
    }
    if (mass == 0) {
      throw new RegistrationException(
          "no voxel is above the threshold", "lower centroid.threshold");
    }
    return scan.grid().indexToPhysical().apply(Vectors.times(sum, 1 / mass));
  }
}
