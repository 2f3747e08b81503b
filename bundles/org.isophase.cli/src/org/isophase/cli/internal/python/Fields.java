package org.isophase.cli.internal.python;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;

/** A JSON object from Python. Both sides ship together, so a missing member is a fault of ours. */
record Fields(JsonObject object) {
  static Fields parse(String text) {
    return new Fields(JsonParser.parseString(text).getAsJsonObject());
  }

  Set<String> names() {
    return object.keySet();
  }

  String text(String name) {
    return object.get(name).getAsString();
  }

  List<String> texts(String name) {
    return object.getAsJsonArray(name).asList().stream().map(JsonElement::getAsString).toList();
  }

  Path path(String name) {
    return Path.of(text(name));
  }

  boolean isOn(String name) {
    return object.has(name) && object.get(name).getAsBoolean();
  }

  double number(String name) {
    return object.get(name).getAsDouble();
  }

  /** A list of numbers, or rows of them one after the other. */
  double[] numbers(String name) {
    return flat(object.get(name)).toArray();
  }

  Fields member(String name) {
    return new Fields(object.getAsJsonObject(name));
  }

  private static DoubleStream flat(JsonElement element) {
    return element.isJsonArray()
        ? element.getAsJsonArray().asList().stream().flatMapToDouble(Fields::flat)
        : DoubleStream.of(element.getAsDouble());
  }
}
