package org.isophase.io;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Numbers in text, whatever the writer's locale. */
public final class Numbers {
  private static final Pattern QUOTED_COMMA =
      Pattern.compile("\"([-+]?\\d*),(\\d+(?:[eE][-+]?\\d+)?)\"");
  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+]?(?:(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[-+]?\\d++)?|0x[0-9a-f.]++p[-+]?\\d++)",
          Pattern.CASE_INSENSITIVE);
  private static final String SEPARATORS = " \t\r\n;|\"'()[]";

  private Numbers() {}

  /**
   * The numbers of a line. Commas are decimal marks if something else separates the numbers and no
   * point is in use; otherwise they separate.
   */
  public static double[] of(String line) {
    String text = QUOTED_COMMA.matcher(line).replaceAll("$1.$2").replace(", ", " ");
    var words = new StringTokenizer(text, SEPARATORS);
    boolean decimalCommas =
        text.indexOf(',') >= 0 && text.indexOf('.') < 0 && words.countTokens() > 1;
    words = decimalCommas ? words : new StringTokenizer(text, SEPARATORS + ",");
    DoubleStream.Builder numbers = DoubleStream.builder();
    while (words.hasMoreTokens()) {
      String word = words.nextToken();
      if (!word.equals(",")) {
        numbers.add(one(word));
      }
    }
    return numbers.build().toArray();
  }

  /** Exactly this many numbers; the name is for the message. */
  public static double[] of(String line, int count, String name) {
    double[] numbers = count == 1 ? new double[] {one(line.strip())} : of(line);
    if (numbers.length != count) {
      throw new Damage(
          name + " has " + numbers.length + " numbers where " + count + " belong",
          "correct it; commas cannot be both separators and decimal marks");
    }
    return numbers;
  }

  /** One finite number, with either decimal mark. */
  public static double one(String word) {
    String plain = word.replace(',', '.');
    double value = NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw new Damage("'" + word + "' is not a number", "correct it");
    }
    return value;
  }

  /** Counts of at least 1. */
  public static int[] counts(double... values) {
    Damage.unless(
        Arrays.stream(values).allMatch(value -> value >= 1 && value == (int) value),
        "a size is not a whole number from 1 to 2 billion");
    return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
  }

  /** The shortest texts that read back exactly, without exponents. */
  public static String spelled(String separator, double... values) {
    return Arrays.stream(values).mapToObj(Numbers::spelled).collect(Collectors.joining(separator));
  }

  /** BigDecimal is slow to start, and most numbers do without it. */
  private static String spelled(double value) {
    String text = Double.toString(value + 0.0);
    if (text.contains("E") || !Double.isFinite(value)) {
      return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }
}
