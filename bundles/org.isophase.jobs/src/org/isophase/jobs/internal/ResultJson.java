package org.isophase.jobs.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.isophase.api.Evidence;
import org.isophase.api.Parameter;
import org.isophase.api.Stage;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Similarity;
import org.isophase.jobs.Deformation;
import org.isophase.jobs.Formats;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Json;
import org.isophase.jobs.LandmarkError;
import org.isophase.jobs.Motion;
import org.isophase.jobs.Registration;
import org.isophase.jobs.Target;
import org.isophase.jobs.Verdict;
import org.isophase.jobs.Version;
import org.isophase.tensor.Shape;

/**
 * The file {@code result.json}. Members are only ever added; a change of meaning needs a new format
 * number.
 */
public final class ResultJson {
  private static final int FORMAT = 1;

  private ResultJson() {}

  /** The summary of a registration. */
  public static String of(Registration registration, Formats formats) throws InputException {
    Map<String, String> checksums = new HashMap<>();
    for (var input : registration.options().inputs().entrySet()) {
      checksums.put(input.getKey(), Checksum.of(formats.knownParts(List.of(input.getValue()))));
    }
    return Json.of(json -> summary(json, registration, checksums));
  }

  /** The geometry of a result's {@code fixed} or {@code moving} input. */
  public static Target readTarget(Path file, String role) throws InputException {
    try {
      JsonObject result = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
      if (result.get("format").getAsInt() > FORMAT) {
        throw new InputException(
            file,
            "a later version of Isophase wrote it",
            "update Isophase, or name the grid with --like");
      }
      JsonObject input = result.getAsJsonObject("inputs").getAsJsonObject(role);
      int[] size =
          input.getAsJsonArray("size").asList().stream().mapToInt(JsonElement::getAsInt).toArray();
      JsonArray rows = input.getAsJsonArray("indexToLps");
      int n = size.length;
      double[] linear = new double[n * n];
      double[] offset = new double[n];
      Arrays.setAll(linear, i -> rows.get(i / n).getAsJsonArray().get(i % n).getAsDouble());
      Arrays.setAll(offset, row -> rows.get(row).getAsJsonArray().get(n).getAsDouble());
      return new Target(
          new Grid(Shape.of(size), AffineTransform.of(linear, offset)),
          input.get("unit").getAsString().equals("mm"),
          input.get("frames").getAsInt(),
          input.get("frameSeconds").getAsDouble());
    } catch (IOException e) {
      throw Failures.reading(file, e);
    } catch (RuntimeException _) {
      // Gson reports a missing or mistyped member by half a dozen different exceptions.
      throw new InputException(
          file, "it is damaged", "register again, or name the grid with --like");
    }
  }

  /** Opens the summary of any job with the members that all have. */
  public static void begin(JsonWriter json, Verdict verdict, List<String> warnings)
      throws IOException {
    json.beginObject()
        .name("format")
        .value(FORMAT)
        .name("version")
        .value(Version.CURRENT)
        .name("verdict")
        .value(verdict.word());
    Json.strings(json.name("reasons"), verdict.reasons());
    Json.strings(json.name("warnings"), warnings);
  }

  private static Optional<ImageFile> image(Registration registration, String role) {
    return role.equals("fixed")
        ? Optional.of(registration.fixed())
        : role.equals("moving") ? Optional.of(registration.moving()) : Optional.empty();
  }

  private static void summary(
      JsonWriter json, Registration registration, Map<String, String> checksums)
      throws IOException {
    begin(json, registration.verdict(), registration.warnings());
    json.name("model").value(registration.model().toString());
    Json.matrix(json.name("fixedToMoving"), registration.linear());
    if (registration.deformation().isPresent()) {
      Deformation deformation = registration.deformation().get();
      Json.number(json.name("leastJacobian"), deformation.leastJacobian());
      Json.number(
          json.name("inverseResidual").beginObject().name("mean"), deformation.meanResidual());
      Json.number(json.name("maximum"), deformation.greatestResidual());
      json.endObject();
    }
    Motion motion = registration.motion();
    Json.numbers(json.name("motion").beginObject().name("shift"), motion.shift());
    Json.numbers(json.name("rotation"), motion.rotation());
    Json.number(json.name("scale"), motion.scale());
    json.endObject();
    change(json.name("similarity"), registration, Similarity::normalisedMutualInformation);
    change(json.name("correlation"), registration, Similarity::correlation);
    Json.number(json.name("overlap"), registration.overlap());
    if (registration.landmarkError().isPresent()) {
      LandmarkError error = registration.landmarkError().get();
      Json.number(
          json.name("landmarkError")
              .beginObject()
              .name("pairs")
              .value(error.pairs())
              .name("before"),
          error.before());
      Json.number(json.name("mean"), error.mean());
      Json.number(json.name("maximum"), error.maximum());
      json.endObject();
    }
    json.name("interpolation").value(registration.options().interpolation().toString());
    figures(json.name("check"), registration.verdict().check());
    stages(json.name("stages"), registration.stages());
    json.name("inputs").beginObject();
    for (var input : registration.options().inputs().entrySet()) {
      json.name(input.getKey())
          .beginObject()
          .name("name")
          .value(String.valueOf(input.getValue().getFileName()))
          .name("sha256")
          .value(checksums.get(input.getKey()));
      Optional<ImageFile> image = image(registration, input.getKey());
      if (image.isPresent()) {
        Json.geometry(json, image.get().image());
      }
      json.endObject();
    }
    json.endObject().endObject();
  }

  private static void change(
      JsonWriter json, Registration registration, ToDoubleFunction<Similarity> measure)
      throws IOException {
    Json.number(json.beginObject().name("before"), measure.applyAsDouble(registration.before()));
    Json.number(json.name("after"), measure.applyAsDouble(registration.after()));
    json.endObject();
  }

  /** Writes runs of methods. */
  public static void stages(JsonWriter json, List<Stage> stages) throws IOException {
    json.beginArray();
    for (Stage stage : stages) {
      json.beginObject()
          .name("method")
          .value(stage.method().id())
          .name("model")
          .value(stage.model().toString());
      Json.number(json.name("seconds"), stage.time().toMillis() / 1000.0);
      json.name("parameters").beginObject();
      for (Parameter<?> parameter : stage.method().parameters()) {
        Json.setting(json.name(parameter.key()), parameter, stage.settings());
      }
      figures(json.endObject().name("evidence"), stage.result().evidence());
      Json.strings(json.name("notes"), stage.result().evidence().notes());
      if (!stage.result().stages().isEmpty()) {
        stages(json.name("stages"), stage.result().stages());
      }
      json.endObject();
    }
    json.endArray();
  }

  private static void figures(JsonWriter json, Evidence evidence) throws IOException {
    json.beginArray();
    for (Evidence.Figure figure : evidence.figures()) {
      Json.number(
          json.beginObject().name("name").value(figure.name()).name("value"), figure.value());
      json.name("unit").value(figure.unit()).endObject();
    }
    json.endArray();
  }
}
