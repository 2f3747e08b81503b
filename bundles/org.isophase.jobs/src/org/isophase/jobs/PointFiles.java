package org.isophase.jobs;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.image.Image;

/** Two files whose points are partners, in their order. */
public record PointFiles(Path fixed, Path moving) {
  /** The pairs, with as many coordinates as the images have. */
  public Landmarks read(Image fixedImage, Image movingImage, Session session)
      throws InputException {
    Sides sides = Sides.of(fixedImage, movingImage);
    int n = Math.max(fixedImage.grid().dimension(), movingImage.grid().dimension());
    List<double[]> first = points(fixed, n, sides.context(session), session);
    List<double[]> second = points(moving, n, sides.swappedIf(true).context(session), session);
    if (first.size() != second.size()) {
      throw new InputException(
          moving,
          "it has " + second.size() + " points, and " + fixed + " has " + first.size(),
          "give the same landmarks in the same order");
    }
    return new Landmarks(first, second);
  }

  private static List<double[]> points(
      Path file, int dimension, FormatContext context, Session session) throws InputException {
    PointTable table = session.formats().readPoints(file, context);
    if (table.dimension() < dimension) {
      throw new InputException(
          file, "its points have two coordinates and the images are volumes", "add the column z");
    }
    return IntStream.range(0, table.size())
        .mapToObj(i -> Arrays.copyOf(table.point(i), dimension))
        .toList();
  }
}
