package org.isophase.format.transform.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ItkTextFormatTest {
  private static final String TURN =
      "#Insight Transform File V1.0\n"
          + "#Transform 0\n"
          + "Transform: AffineTransform_double_3_3\n"
          + "Parameters: 0 -1 0 1 0 0 0 0 1 1 2 3\n"
          + "FixedParameters: 10 20 30\n";
  private static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL);

  private final ItkTextFormat format = new ItkTextFormat();

  @TempDir Path folder;

  private Transform read(String text, Charset charset) throws IOException, InputException {
    return format.read(Files.writeString(folder.resolve("in.tfm"), text, charset), CONTEXT);
  }

  /** Each takes (11, 20, 30), one step along x from the centre, to a point worked out by hand. */
  @ParameterizedTest
  @CsvSource({
    "MatrixOffsetTransformBase_float, 0 -1 0 1 0 0 0 0 1 1 2 3, 10 20 30, 11, 23, 33",
    "TranslationTransform_double, 1 2 3, '', 12, 22, 33",
    "Euler3DTransform_double, 1.570796327 1.570796327 0 0 0 0, 10 20 30, 10, 21, 30",
    "Euler3DTransform_double, 1.570796327 1.570796327 0 0 0 0, 10 20 30 1, 10, 20, 29",
    "VersorRigid3DTransform_double, 0 0 0.7071067812 1 2 3, 10 20 30, 11, 23, 33",
    "QuaternionRigidTransform_double, 0 0 0.7071067812 0.7071067812 1 2 3, 10 20 30, 11, 23, 33",
    "Similarity3DTransform_double, 0 0 0.7071067812 1 2 3 2, 10 20 30, 11, 24, 33",
    "ScaleTransform_double, 3 1 1, 10 20 30, 13, 20, 30"
  })
  void readsTheLinearClasses(
      String type, String parameters, String fixed, double x, double y, double z) throws Exception {
    Transform read =
        read(
            "Transform: "
                + type
                + "_3_3\nParameters: "
                + parameters
                + "\nFixedParameters: "
                + fixed,
            StandardCharsets.UTF_8);
    assertArrayEquals(new double[] {x, y, z}, read.apply(11, 20, 30), 1e-6);
  }

  @Test
  void lastMemberOfACompositeActsFirst() throws Exception {
    String text =
        "Transform: CompositeTransform_double_2_2\n"
            + "Transform: Similarity2DTransform_double_2_2\n"
            + "Parameters: 2 1.570796327 0 1\n"
            + "FixedParameters: 0 0\n"
            + "Transform: TranslationTransform_double_2_2\n"
            + "Parameters: 1 0\n"
            + "FixedParameters:\n";
    assertArrayEquals(new double[] {0, 3}, read(text, StandardCharsets.UTF_8).apply(0, 0), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAsEditorsSaveIt(String charset) throws Exception {
    for (String text :
        List.of(
            "\ufeff" + TURN.replace("\n", " \r\n\r\n"),
            "\ufeff" + TURN.toUpperCase(Locale.ROOT).replace(' ', '\t').replace('\n', '\r'))) {
      assertArrayEquals(
          new double[] {11, 23, 33}, read(text, Charset.forName(charset)).apply(11, 20, 30));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 2 3|1 2|needs 12 parameters",
        "1 2 3|1,5,0 2 3|'1,5,0' is not a number",
        "1 2 3|NaN 2 3|not a number",
        "1 2 3|1e999 2 3|not a number",
        "10 20 30|10|needs a centre",
        "AffineTransform|KernelTransform|KernelTransform is not supported",
        "Transform:|Nothing:|no ITK transform",
        "#Transform 0|Transform: IdentityTransform_double_3_3|2 separate transforms"
      })
  void refusalNamesTheCause(String good, String bad, String cause) {
    String message =
        assertThrows(
                InputException.class, () -> read(TURN.replace(good, bad), StandardCharsets.UTF_8))
            .getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Property(tries = 50, seed = "1")
  void writtenNumbersComeBackExactly(@ForAll @IntRange(min = 2, max = 4) int n, @ForAll long seed)
      throws Exception {
    var random = new Random(seed);
    var transform =
        AffineTransform.of(
            random.doubles(n * n, -2, 2).toArray(), random.doubles(n, -1e-7, 1e-7).toArray());
    Path file = Files.createTempFile("isophase", ".tfm");
    try {
      format.write(transform, file, CONTEXT);
      assertEquals(transform, format.read(file, CONTEXT));
    } finally {
      Files.delete(file);
    }
  }
}
