package org.isophase.format.points.internal;

import java.util.stream.IntStream;
import org.isophase.api.Remedy;
import org.isophase.io.Damage;

/** Keeps a table within memory. */
final class CellLimit {
  /** A cell with a short text takes half of this, and the file's own text takes its share too. */
  private static final int BYTES_EACH = 100;

  private CellLimit() {}

  /** Refuses a table of so many cells if it is beyond the limit. */
  static void check(long count) {
    long most = Runtime.getRuntime().maxMemory() / BYTES_EACH;
    if (count > most) {
      throw new Damage(
          "it has more than the limit of "
              + most
              + " cells, which is one for each "
              + BYTES_EACH
              + " bytes of Java's memory",
          Remedy.of("split it").or(Remedy.moreMemory(0)));
    }
  }

  /** The same for a text that is parsed at once, whose words count as cells. */
  static void check(String text) {
    check(
        IntStream.range(1, text.length())
            .filter(i -> isInWord(text.charAt(i)) && !isInWord(text.charAt(i - 1)))
            .count());
  }

  private static boolean isInWord(char letter) {
    return Character.isLetterOrDigit(letter) || letter == '.' || letter == '{' || letter == '[';
  }
}
