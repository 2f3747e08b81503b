package org.isophase.results;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;

/**
 * A JSON object that is built member by member, and laid out as a person would, with each list of
 * numbers on one line. A number that is not finite becomes null, since JSON cannot say it.
 */
public final class Json {
  private final Map<String, Value> members = new LinkedHashMap<>();

  private interface Value {
    void write(JsonWriter json) throws IOException;
  }

  /** An object with no members. */
  public Json() {}

  /** The text of a list of objects, ending in a newline. */
  public static String textOf(List<Json> objects) {
    return text(list(objects.stream().<Value>map(object -> object::write).toList()));
  }

  /** Sets a text. */
  public Json put(String name, String text) {
    return set(name, json -> json.value(text));
  }

  /** Sets true or false. */
  public Json put(String name, boolean value) {
    return set(name, json -> json.value(value));
  }

  /** Sets a number. */
  public Json put(String name, double value) {
    return set(name, json -> json.jsonValue(spelled(value)));
  }

  /** Sets a list of numbers. */
  public Json put(String name, double[] values) {
    return set(name, numbers(values));
  }

  /** Adds a list of whole numbers. */
  public Json put(String name, int[] values) {
    return put(name, Arrays.stream(values).asDoubleStream().toArray());
  }

  /** Sets rows of numbers. */
  public Json put(String name, double[][] rows) {
    return set(name, list(Stream.of(rows).map(Json::numbers).toList()));
  }

  /** Sets an object. */
  public Json put(String name, Json object) {
    return set(name, object::write);
  }

  /** Sets a parameter's value, in its own JSON type. */
  public Json put(String name, Parameter<?> parameter, Settings settings) {
    String text = settings.text(parameter);
    return parameter.kind() == Parameter.Kind.CHOICE
        ? put(name, text)
        : set(name, json -> json.jsonValue(text));
  }

  /** Sets a list of anything, each item as its text. */
  public Json putTexts(String name, List<?> items) {
    return set(
        name,
        list(
            items.stream()
                .map(String::valueOf)
                .<Value>map(text -> json -> json.value(text))
                .toList()));
  }

  /** Sets a list of objects. */
  public Json putObjects(String name, List<Json> objects) {
    return set(name, list(objects.stream().<Value>map(object -> object::write).toList()));
  }

  /** Sets every member of another object. */
  public Json putAll(Json other) {
    members.putAll(other.members);
    return this;
  }

  /** The text, ending in a newline. */
  @Override
  public String toString() {
    return text(this::write);
  }

  static Json of(JsonObject object, UnaryOperator<String> texts) {
    Json json = new Json();
    object.asMap().forEach((name, member) -> json.set(name, value(member, texts)));
    return json;
  }

  private static Value value(JsonElement element, UnaryOperator<String> texts) {
    return switch (element) {
      case JsonObject object -> of(object, texts)::write;
      case JsonArray array when array.asList().stream().allMatch(Json::isNumber) ->
          json -> json.jsonValue(array.toString().replace(",", ", "));
      case JsonArray array ->
          list(array.asList().stream().map(item -> value(item, texts)).toList());
      case JsonPrimitive text when text.isString() ->
          json -> json.value(texts.apply(text.getAsString()));
      default -> json -> json.jsonValue(element.toString());
    };
  }

  private static boolean isNumber(JsonElement element) {
    return element.isJsonNull() || element instanceof JsonPrimitive value && value.isNumber();
  }

  private Json set(String name, Value value) {
    members.put(name, value);
    return this;
  }

  private void write(JsonWriter json) throws IOException {
    json.beginObject();
    for (var member : members.entrySet()) {
      member.getValue().write(json.name(member.getKey()));
    }
    json.endObject();
  }

  private static Value list(List<Value> items) {
    return json -> {
      json.beginArray();
      for (Value item : items) {
        item.write(json);
      }
      json.endArray();
    };
  }

  private static Value numbers(double[] values) {
    String line =
        Arrays.stream(values).mapToObj(Json::spelled).collect(Collectors.joining(", ", "[", "]"));
    return json -> json.jsonValue(line);
  }

  private static String text(Value value) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      value.write(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static String spelled(double value) {
    if (!Double.isFinite(value)) {
      return "null";
    }
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }
}
