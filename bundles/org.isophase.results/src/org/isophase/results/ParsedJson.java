package org.isophase.results;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A JSON object that was read. A member that is missing, or of another type, reads as empty or as
 * NaN. Immutable.
 */
public record ParsedJson(JsonObject object) {

  /** The object that a text holds; empty if it holds none. */
  public static Optional<ParsedJson> of(String text) {
    try {
      return JsonParser.parseString(text) instanceof JsonObject object
          ? Optional.of(new ParsedJson(object))
          : Optional.empty();
    } catch (JsonParseException _) {
      return Optional.empty();
    }
  }

  /** The names of the members, in order. */
  public List<String> names() {
    return List.copyOf(object.keySet());
  }

  /** Whether there is such a member. */
  public boolean has(String name) {
    return object.has(name);
  }

  /** A text, a number or a truth value as it is spelled. */
  public String text(String name) {
    return object.get(name) instanceof JsonPrimitive value ? value.getAsString() : "";
  }

  /** Whether a member is {@code true}. */
  public boolean isOn(String name) {
    return text(name).equals("true");
  }

  /** A number. */
  public double number(String name) {
    return object.get(name) instanceof JsonPrimitive value ? number(value) : Double.NaN;
  }

  /** A list of numbers, or rows of them one after the other. */
  public double[] numbers(String name) {
    return list(name).flatMapToDouble(ParsedJson::flat).toArray();
  }

  /** A list of texts. */
  public List<String> texts(String name) {
    return list(name).filter(JsonElement::isJsonPrimitive).map(JsonElement::getAsString).toList();
  }

  /** An object. */
  public ParsedJson object(String name) {
    return new ParsedJson(object.get(name) instanceof JsonObject inner ? inner : new JsonObject());
  }

  /** A list of objects. */
  public List<ParsedJson> objects(String name) {
    return list(name)
        .filter(JsonElement::isJsonObject)
        .map(item -> new ParsedJson(item.getAsJsonObject()))
        .toList();
  }

  /** A copy that can be changed, with each text that is a value passed through a function. */
  public Json copy(UnaryOperator<String> texts) {
    return Json.of(object, texts);
  }

  /** The members on one line. */
  @Override
  public String toString() {
    return object.toString();
  }

  private Stream<JsonElement> list(String name) {
    return object.get(name) instanceof JsonArray array ? array.asList().stream() : Stream.empty();
  }

  private static DoubleStream flat(JsonElement element) {
    return element instanceof JsonArray array
        ? array.asList().stream().flatMapToDouble(ParsedJson::flat)
        : DoubleStream.of(number(element));
  }

  private static double number(JsonElement element) {
    return element instanceof JsonPrimitive value && value.isNumber()
        ? value.getAsDouble()
        : Double.NaN;
  }
}
