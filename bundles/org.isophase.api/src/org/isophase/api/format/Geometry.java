package org.isophase.api.format;

import java.util.List;
import org.isophase.image.LargeGrid;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * What is drawn on an image: points, outlines, a surface or streamlines. Its vertices move, and all
 * else that its file held stays as it was. Immutable.
 */
@ConsumerType
public interface Geometry {
  /** The number of coordinates of a vertex. */
  int dimension();

  /** The number of vertices. */
  int size();

  /** This geometry in the other image. */
  Geometry moved(PointMapping mapping) throws InputException;

  /**
   * Its lines, for drawing: chains of vertices in LPS, each as x, y, z, x, y, z and so on. A ring
   * ends where it began, and a face of a surface is a ring.
   *
   * @param image on which it lies, since its file may count in that one's pixels
   */
  default List<double[]> polylines(LargeGrid image) {
    return List.of();
  }

  /** Whether its {@link #polylines} are the faces of a surface. */
  default boolean isSurface() {
    return false;
  }
}
