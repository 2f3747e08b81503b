package org.isophase.format.points.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointNotation;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TextFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;
import org.isophase.io.Numbers;
import org.isophase.io.Space;
import org.isophase.io.Units;
import org.osgi.service.component.annotations.Component;

/** 3D Slicer's markups in JSON. The control points of all its lists are read. */
@Component(name = "org.isophase.format.points.markups")
public final class MarkupsFormat extends NamedFormat implements PointFormat {
  private static final double MICROMETRE = 1e-3;

  /** The name by which Slicer knows the layout. Nothing is fetched from it. */
  private static final String SCHEMA =
      "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/markups-schema-v1.0.3.json#";

  /** Makes the service. */
  public MarkupsFormat() {
    super("Slicer markups", ".mrk.json", ".json");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    String text = TextFile.decode(head);
    return text.stripLeading().startsWith("{") && text.contains("\"markups\"");
  }

  @Override
  public PointTable read(Path file, FormatContext context) throws InputException, IOException {
    String text = TextFile.read(file, context);
    return Damage.guard(
        file,
        () -> {
          CellLimit.check(text);
          List<double[]> points = new ArrayList<>();
          List<String> labels = new ArrayList<>();
          Set<Double> units = new HashSet<>();
          try {
            JsonParser.parseString(text)
                .getAsJsonObject()
                .getAsJsonArray("markups")
                .forEach(list -> units.add(add(list.getAsJsonObject(), points, labels)));
          } catch (RuntimeException e) {
            // Gson reports a missing or mistyped member by half a dozen different exceptions.
            throw e instanceof Damage damage
                ? damage
                : new Damage("it is not JSON with Slicer's markups, or it is cut off");
          }
          double unit = units.equals(Set.of(MICROMETRE)) ? MICROMETRE : 1;
          var scale = AffineTransform.scaling(unit, unit, unit);
          var notation =
              new PointNotation(PointNotation.Measure.LENGTH, scale, List.of(), List.of());
          return PointLabels.table(points, labels).moved(scale.inverse()).readAs(notation, scale);
        });
  }

  @Override
  public void write(PointTable points, Path file, FormatContext context) throws IOException {
    boolean small =
        points.notation().measure() == PointNotation.Measure.LENGTH
            && points.notation().scale().linear(0, 0) == MICROMETRE;
    try (JsonWriter json = new JsonWriter(Files.newBufferedWriter(file))) {
      json.setIndent("  ");
      json.beginObject().name("@schema").value(SCHEMA).name("markups").beginArray().beginObject();
      json.name("type")
          .value("Fiducial")
          .name("coordinateSystem")
          .value("LPS")
          .name("coordinateUnits")
          .value(small ? "um" : "mm")
          .name("controlPoints")
          .beginArray();
      for (int i = 0; i < points.size(); i++) {
        json.beginObject()
            .name("label")
            .value(PointLabels.of(points, i))
            .name("position")
            .jsonValue(
                "["
                    + Numbers.spelled(
                        ", ",
                        Vectors.times(
                            Arrays.copyOf(points.point(i), 3), small ? 1 / MICROMETRE : 1))
                    + "]")
            .endObject();
      }
      json.endArray().endObject().endArray().endObject();
    }
  }

  /** Adds the points of one list, and returns its unit in millimetres. */
  private static double add(JsonObject list, List<double[]> points, List<String> labels) {
    String system = text(list, "coordinateSystem", "LPS");
    Damage.unless(system.matches("(?i)LPS|RAS"), "its coordinate system is neither RAS nor LPS");
    double unit =
        Units.millimetres(text(list, "coordinateUnits", "mm"))
            .orElseThrow(() -> new Damage("its unit is no known length"));
    for (JsonElement element :
        list.has("controlPoints") ? list.getAsJsonArray("controlPoints") : new JsonArray()) {
      JsonObject point = element.getAsJsonObject();
      if (!text(point, "positionStatus", "defined").equals("defined")) {
        throw new Damage(
            "point " + (points.size() + 1) + " has not been placed",
            "place or delete it in 3D Slicer");
      }
      double[] position =
          Vectors.times(
              Numbers.of(point.get("position").toString().replace(',', ' '), 3, "a position"),
              unit);
      points.add(system.equalsIgnoreCase("RAS") ? Space.RAS.apply(position) : position);
      labels.add(text(point, "label", ""));
    }
    return unit;
  }

  /** A unit is a list of its code and its names. */
  private static String text(JsonObject object, String name, String otherwise) {
    return !object.has(name)
        ? otherwise
        : object.get(name) instanceof JsonArray array
            ? array.get(0).getAsString()
            : object.get(name).getAsString();
  }
}
