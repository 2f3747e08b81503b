package org.isophase.format.transform.internal;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/** Homogeneous matrices as rows of text. */
final class Matrices {
  private static final Pattern ROW =
      Pattern.compile("[\\s\"'\\[(;,|]*+[-+.,]?\\d[-+.,;|\\s\\d\"'()\\[\\]a-fA-FxXpP]*+");

  /** The comments above MRtrix's matrices. */
  private static final Pattern MRTRIX =
      Pattern.compile("(?m)^#\\s*(command_history|centre|mrtrix_version):.*");

  private Matrices() {}

  /** Whether MRtrix wrote a text. */
  static boolean isMrtrix(String text) {
    return MRTRIX.matcher(text).find();
  }

  /** Whether a text has three or four rows of numbers, and little else. */
  static boolean isMatrix(String all) {
    String text = MRTRIX.matcher(all).replaceAll("");
    List<String> rows = rows(text);
    return (rows.size() == 3 || rows.size() == 4)
        && text.lines().filter(line -> !line.isBlank()).count() < 12
        && !text.contains("\0")
        && text.lines()
            .noneMatch(
                line ->
                    line.matches(
                        "(?i)\\s*(point|index)\\s*|.*\\bx\\b.*\\by\\b.*|.*(=|parameters).*"));
  }

  /** The lines that hold only numbers; titles and comments are passed over. */
  static List<String> rows(String text) {
    return text.lines().filter(line -> ROW.matcher(line).matches()).limit(1000).toList();
  }

  /** From 4 rows of 4, 3 rows of 4, or in the plane 3 rows of 3. */
  static AffineTransform parse(List<String> rows) {
    Damage.unless(
        rows.size() == 3 || rows.size() == 4,
        "it has " + rows.size() + " rows of numbers, where a matrix has 4");
    int n = rows.size() == 3 && Numbers.of(rows.getFirst()).length == 3 ? 2 : 3;
    List<double[]> numbers =
        IntStream.range(0, rows.size())
            .mapToObj(row -> Numbers.of(rows.get(row), n + 1, "row " + (row + 1)))
            .toList();
    if (numbers.size() > n
        && Vectors.distance(numbers.get(n), AffineTransform.identity(n).rows()[n]) > 1e-4) {
      throw new Damage(
          "its last row is not zeros and a 1",
          "write the matrix row by row, with the shift in the last column");
    }
    return AffineTransform.ofRows(n, numbers.stream().flatMapToDouble(Arrays::stream).toArray());
  }

  static String text(AffineTransform matrix) {
    return Stream.of(matrix.rows())
        .map(row -> Numbers.spelled(" ", row) + "\n")
        .collect(Collectors.joining());
  }

  static AffineTransform inverse(AffineTransform matrix) {
    Damage.unless(matrix.isInvertible(), "its matrix flattens space");
    return matrix.inverse();
  }
}
