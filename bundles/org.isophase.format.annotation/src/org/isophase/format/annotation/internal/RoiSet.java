package org.isophase.format.annotation.internal;

import ij.gui.Arrow;
import ij.gui.Line;
import ij.gui.OvalRoi;
import ij.gui.PointRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.process.FloatPolygon;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.image.LargeGrid;

/**
 * ImageJ's regions of interest. Areas count from the picture's corner, and lines and points from
 * the middle of its first pixel. The regions must not be changed.
 *
 * @param names of their files
 */
record RoiSet(List<String> names, List<Roi> regions) implements Geometry {
  /** Curves become polygons that are true to so many pixels. */
  private static final double FLATNESS = 0.02;

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public int size() {
    return regions.stream().flatMap(region -> lines(region).stream()).mapToInt(List::size).sum();
  }

  @Override
  public RoiSet moved(PointMapping mapping) throws InputException {
    PointMapping inPixels = mapping.inPixels();
    return new RoiSet(names, regions.stream().map(region -> moved(region, inPixels)).toList());
  }

  @Override
  public List<double[]> polylines(LargeGrid image) {
    return regions.stream()
        .flatMap(region -> lines(region).stream())
        .map(line -> PixelLines.inSpace(line, image))
        .toList();
  }

  private static Roi moved(Roi region, PointMapping inPixels) {
    List<List<double[]>> lines =
        lines(region).stream()
            .map(
                line ->
                    region.getType() == Roi.ANGLE
                        ? line.stream().map(point -> PixelLines.moved(point, inPixels)).toList()
                        : PixelLines.moved(line, inPixels))
            .toList();
    if (lines.isEmpty()) {
      return region;
    }
    if (region.isDrawingTool()) {
      // Texts, arrows and pictures are no outlines. An arrow's ends move, and the others' middle.
      return movedMark(region, lines.getFirst());
    }
    Roi result = shaped(region, lines, PixelLines.keepsAxes(inPixels));
    result.copyAttributes(region);
    result.setName(region.getName());
    if (region.getProperties() instanceof String properties) {
      result.setProperties(properties);
    }
    if (region.hasHyperStackPosition()) {
      result.setPosition(region.getCPosition(), region.getZPosition(), region.getTPosition());
    } else {
      result.setPosition(region.getPosition());
    }
    if (result instanceof PointRoi points && region instanceof PointRoi old) {
      // They hold each point's slice too, which setting a position clears.
      points.setCounters(old.getCounters());
    }
    return result;
  }

  private static Roi movedMark(Roi region, List<double[]> line) {
    if (region instanceof Arrow old) {
      var arrow =
          new Arrow(
              line.getFirst()[0] - 0.5,
              line.getFirst()[1] - 0.5,
              line.getLast()[0] - 0.5,
              line.getLast()[1] - 0.5);
      arrow.copyAttributes(old);
      arrow.setName(old.getName());
      arrow.setStyle(old.getStyle());
      arrow.setHeadSize(old.getHeadSize());
      arrow.setDoubleHeaded(old.getDoubleHeaded());
      return arrow;
    }
    Rectangle2D place = polygon(line, 0).getFloatBounds();
    Rectangle2D own = region.getFloatBounds();
    Roi mark = (Roi) region.clone();
    mark.setLocation(
        place.getCenterX() - own.getWidth() / 2, place.getCenterY() - own.getHeight() / 2);
    return mark;
  }

  private static Roi shaped(Roi region, List<List<double[]>> lines, boolean upright) {
    List<double[]> first = lines.getFirst();
    if (region instanceof PointRoi old) {
      var points = new PointRoi(polygon(lines.stream().map(List::getFirst).toList(), 0.5));
      points.setPointType(old.getPointType());
      points.setSize(old.getSize());
      points.setShowLabels(old.getShowLabels());

      return points;
    }
    if (region.isLine() || region.getType() == Roi.ANGLE) {
      FloatPolygon line = polygon(first, 0.5);
      return region.getType() == Roi.LINE && first.size() == 2
          ? new Line(line.xpoints[0], line.ypoints[0], line.xpoints[1], line.ypoints[1])
          : new PolygonRoi(line, region.getType() == Roi.LINE ? Roi.POLYLINE : region.getType());
    }
    if (region.getType() == Roi.COMPOSITE) {
      var path = new Path2D.Float(Path2D.WIND_EVEN_ODD);
      for (List<double[]> ring : lines) {
        path.moveTo(ring.getFirst()[0], ring.getFirst()[1]);
        ring.stream().skip(1).forEach(point -> path.lineTo(point[0], point[1]));
        path.closePath();
      }
      return new ShapeRoi(path);
    }
    // ImageJ closes a polygon itself.
    FloatPolygon ring = polygon(first.subList(0, first.size() - 1), 0);
    Rectangle2D box = ring.getFloatBounds();
    if (upright && region.getType() == Roi.OVAL) {
      return new OvalRoi(box.getX(), box.getY(), box.getWidth(), box.getHeight());
    }
    if (upright && region.getType() == Roi.RECTANGLE) {
      return new Roi(
          box.getX(), box.getY(), box.getWidth(), box.getHeight(), region.getCornerDiameter());
    }
    return new PolygonRoi(ring, region.getType() == Roi.FREEROI ? Roi.FREEROI : Roi.POLYGON);
  }

  /** From the picture's corner. A ring ends where it began, and each point is a line of its own. */
  private static List<List<double[]>> lines(Roi region) {
    if (region instanceof Line line) {
      return List.of(
          List.of(
              new double[] {line.x1d + 0.5, line.y1d + 0.5},
              new double[] {line.x2d + 0.5, line.y2d + 0.5}));
    }
    if (region instanceof ShapeRoi shape) {
      return rings(shape.getShape(), shape.getXBase(), shape.getYBase());
    }
    if (region.getType() == Roi.OVAL) {
      Rectangle2D box = region.getFloatBounds();
      return rings(
          new Ellipse2D.Double(0, 0, box.getWidth(), box.getHeight()), box.getX(), box.getY());
    }
    FloatPolygon polygon = region.getFloatPolygon();
    double start = region.isArea() ? 0 : 0.5;
    int count = polygon.npoints + (region.isArea() && polygon.npoints > 0 ? 1 : 0);
    List<double[]> line =
        IntStream.range(0, count)
            .map(i -> i % polygon.npoints)
            .mapToObj(i -> new double[] {polygon.xpoints[i] + start, polygon.ypoints[i] + start})
            .toList();
    return region instanceof PointRoi || line.isEmpty()
        ? line.stream().map(point -> List.<double[]>of(point)).toList()
        : List.of(line);
  }

  private static List<List<double[]>> rings(Shape shape, double x, double y) {
    List<List<double[]>> rings = new ArrayList<>();
    double[] point = new double[6];
    double flatness =
        Math.max(
            FLATNESS, 1e-6 * (shape.getBounds2D().getWidth() + shape.getBounds2D().getHeight()));
    for (PathIterator path = shape.getPathIterator(null, flatness); !path.isDone(); path.next()) {
      int step = path.currentSegment(point);
      if (step == PathIterator.SEG_MOVETO) {
        rings.add(new ArrayList<>());
      }
      if (step != PathIterator.SEG_CLOSE) {
        rings.getLast().add(new double[] {x + point[0], y + point[1]});
      }
    }
    for (List<double[]> ring : rings) {
      if (ring.size() == 1 || !Arrays.equals(ring.getFirst(), ring.getLast())) {
        ring.add(ring.getFirst());
      }
    }
    return rings;
  }

  private static FloatPolygon polygon(List<double[]> line, double start) {
    var polygon = new FloatPolygon();
    line.forEach(point -> polygon.addPoint(point[0] - start, point[1] - start));
    return polygon;
  }
}
