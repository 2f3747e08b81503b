package org.isophase.workbench;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.isophase.image.Vectors;

/**
 * A place that is marked in both images, or so far in one. Its arrays must not change.
 *
 * @param on whether it counts
 * @param points three coordinates in the own space of each image that has the mark
 */
public record Landmark(String name, boolean on, Map<Role, double[]> points) {
  /** Checks the points, and copies the map. */
  public Landmark {
    if (points.values().stream()
        .anyMatch(point -> point.length != 3 || !Double.isFinite(Vectors.length(point)))) {
      throw new IllegalArgumentException("A landmark needs three finite coordinates");
    }
    points = Map.copyOf(points);
  }

  /** Its place in one image. */
  public Optional<double[]> in(Role role) {
    return Optional.ofNullable(points.get(role));
  }

  /** This landmark at another place of one image. */
  public Landmark at(Role role, double[] point) {
    Map<Role, double[]> all = new HashMap<>(points);
    all.put(role, point);
    return new Landmark(name, on, all);
  }

  /** This landmark switched on or off. */
  public Landmark switched(boolean counting) {
    return new Landmark(name, counting, points);
  }

  /** Whether both images have it. */
  public boolean isPair() {
    return points.size() == 2;
  }
}
