package org.isophase.format.annotation.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.image.LargeGrid;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;

/** A GeoJSON document. Only the coordinates of its shapes change, QuPath's nuclei among them. */
record GeoJson(JsonElement root) implements Geometry {
  /** How deep the lines of each type of shape lie in its coordinates. */
  private static final Map<String, Integer> DEPTHS =
      Map.of(
          "Point",
          -1,
          "MultiPoint",
          0,
          "LineString",
          0,
          "MultiLineString",
          1,
          "Polygon",
          1,
          "MultiPolygon",
          2);

  private static final double DECIMALS = 1e4;

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public int size() {
    return lines().stream().mapToInt(List::size).sum();
  }

  @Override
  public GeoJson moved(PointMapping mapping) throws InputException {
    PointMapping inPixels = mapping.inPixels();
    JsonElement copy = root.deepCopy();
    List<JsonObject> shapes = new ArrayList<>();
    collect(copy, shapes, object -> object.remove("bbox"));
    mapping.workers().forEach(shapes.size(), index -> move(shapes.get(index), inPixels));
    return new GeoJson(copy);
  }

  @Override
  public List<double[]> polylines(LargeGrid image) {
    return lines().stream().map(line -> PixelLines.inSpace(line, image)).toList();
  }

  private List<List<double[]>> lines() {
    List<JsonObject> shapes = new ArrayList<>();
    collect(root, shapes, _ -> {});
    List<List<double[]>> lines = new ArrayList<>();
    for (JsonObject shape : shapes) {
      mapped(
          shape,
          line -> {
            lines.addAll(
                isPoints(shape)
                    ? line.stream().map(point -> List.<double[]>of(point)).toList()
                    : List.of(line));
            return List.of(new double[2]);
          });
    }
    return lines;
  }

  private static void move(JsonObject shape, PointMapping inPixels) {
    boolean rings = type(shape).endsWith("Polygon");
    shape.add(
        "coordinates",
        mapped(
            shape,
            line -> {
              if (isPoints(shape)) {
                return line.stream().map(point -> PixelLines.moved(point, inPixels)).toList();
              }
              List<double[]> moved = PixelLines.moved(line, inPixels);
              // The sense of a ring tells an outline from a hole.
              return rings && PixelLines.mirrors(inPixels, line.getFirst())
                  ? moved.reversed()
                  : moved;
            }));
    if (!PixelLines.keepsAxes(inPixels)) {
      // QuPath would draw an upright ellipse into the bounds.
      shape.remove("isEllipse");
    }
  }

  private static boolean isPoints(JsonObject shape) {
    return type(shape).endsWith("Point");
  }

  private static String type(JsonObject object) {
    return object.get("type") instanceof JsonPrimitive type ? type.getAsString() : "";
  }

  /** Visits every object but properties, and collects the shapes. */
  private static void collect(
      JsonElement element, List<JsonObject> shapes, Consumer<JsonObject> visitor) {
    if (element instanceof JsonArray array) {
      array.forEach(member -> collect(member, shapes, visitor));
    } else if (element instanceof JsonObject object) {
      visitor.accept(object);
      if (DEPTHS.containsKey(type(object)) && object.has("coordinates")) {
        shapes.add(object);
        return;
      }
      for (var member : object.entrySet()) {
        if (!member.getKey().equals("properties")) {
          collect(member.getValue(), shapes, visitor);
        } else if (member.getValue() instanceof JsonObject properties
            && properties.has("childObjects")) {
          // QuPath nests the objects within an annotation there.
          collect(properties.get("childObjects"), shapes, visitor);
        }
      }
    }
  }

  private static JsonArray mapped(JsonObject shape, UnaryOperator<List<double[]>> change) {
    return mapped(shape.get("coordinates"), DEPTHS.getOrDefault(type(shape), 0), change);
  }

  private static JsonArray mapped(
      JsonElement element, int depth, UnaryOperator<List<double[]>> change) {
    JsonArray given = array(element);
    var result = new JsonArray();
    if (given.isEmpty()) {
      return result;
    } else if (depth < 0) {
      return position(change.apply(List.of(point(given))).getFirst());
    } else if (depth == 0) {
      change
          .apply(given.asList().stream().map(GeoJson::point).toList())
          .forEach(point -> result.add(position(point)));
    } else {
      given.forEach(member -> result.add(mapped(member, depth - 1, change)));
    }
    return result;
  }

  private static JsonArray array(JsonElement element) {
    Damage.unless(element.isJsonArray(), "the coordinates of a shape do not fit its type");
    return element.getAsJsonArray();
  }

  private static double[] point(JsonElement position) {
    double[] point =
        array(position).asList().stream()
            .mapToDouble(
                part ->
                    part instanceof JsonPrimitive value && value.isNumber()
                        ? value.getAsDouble()
                        : Double.NaN)
            .toArray();
    Damage.unless(
        point.length >= 2 && Vectors.length(point) < 1e12,
        "a vertex is not a list of two or more numbers");
    return point;
  }

  private static JsonArray position(double[] point) {
    var position = new JsonArray(point.length);
    Arrays.stream(point)
        .forEach(value -> position.add(Math.rint(value * DECIMALS) / DECIMALS + 0.0));
    return position;
  }
}
