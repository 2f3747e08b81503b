package org.isophase.results;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class JsonTest {
  @Property(tries = 100, seed = "1")
  void anyTextAndNumberComeBack(@ForAll String text, @ForAll double number) {
    JsonObject read =
        JsonParser.parseString(new Json().put("a", text).put("b", new double[] {number}).toString())
            .getAsJsonObject();
    assertEquals(text, read.get("a").getAsString());
    assertEquals(number, read.getAsJsonArray("b").get(0).getAsDouble(), 0);
  }

  @Test
  void numbersShareALineAndGapsAreNull() {
    assertEquals(
        "{\n  \"a\": [1, 2.5, null]\n}\n",
        new Json().put("a", new double[] {1, 2.5, Double.NaN}).toString());
  }
}
