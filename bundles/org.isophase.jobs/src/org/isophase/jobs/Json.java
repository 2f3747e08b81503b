package org.isophase.jobs;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;

/** Writes JSON as a person would lay it out, with each list of numbers on one line. */
public final class Json {
  private Json() {}

  /** Something that writes one JSON value. */
  @FunctionalInterface
  public interface Content {
    /** Writes the value. */
    void write(JsonWriter json) throws IOException;
  }

  /** The text of a value, ending in a newline. */
  public static String of(Content content) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      content.write(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /** Writes a number; null if it is not finite, which JSON cannot say. */
  public static void number(JsonWriter json, double value) throws IOException {
    json.jsonValue(spelled(value));
  }

  /** Writes a list of numbers. */
  public static void numbers(JsonWriter json, double... values) throws IOException {
    StringJoiner list = new StringJoiner(", ", "[", "]");
    for (double value : values) {
      list.add(spelled(value));
    }
    json.jsonValue(list.toString());
  }

  /** Writes the rows of a homogeneous matrix. */
  public static void matrix(JsonWriter json, AffineTransform transform) throws IOException {
    json.beginArray();
    for (double[] row : transform.rows()) {
      numbers(json, row);
    }
    json.endArray();
  }

  /** Writes a list of anything, each item as its text. */
  public static void strings(JsonWriter json, List<?> items) throws IOException {
    json.beginArray();
    for (var item : items) {
      json.value(String.valueOf(item));
    }
    json.endArray();
  }

  /** Writes a parameter's value in its own JSON type. */
  public static void setting(JsonWriter json, Parameter<?> parameter, Settings settings)
      throws IOException {
    if (parameter.kind() == Parameter.Kind.CHOICE) {
      json.value(settings.text(parameter));
    } else {
      json.jsonValue(settings.text(parameter));
    }
  }

  /** Writes the members that say where an image's voxels lie. */
  public static void geometry(JsonWriter json, Image image) throws IOException {
    numbers(
        json.name("size"),
        Arrays.stream(image.grid().shape().lengths()).asDoubleStream().toArray());
    matrix(json.name("indexToLps"), image.grid().indexToPhysical());
    json.name("unit").value(ImageFile.unitOf(image)).name("frames").value(image.frames());
    number(json.name("frameSeconds"), image.frameSeconds());
  }

  private static String spelled(double value) {
    if (!Double.isFinite(value)) {
      return "null";
    }
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }
}
