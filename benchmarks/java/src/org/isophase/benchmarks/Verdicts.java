package org.isophase.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.verdict.Judge;

/** Runs the automatic method and the verdict on many small pairs in one warm process. */
public final class Verdicts {
  private Verdicts() {}

  /**
   * Takes the files that {@code scenes.py} writes. For each it prints a line of fields between
   * tabs: the file, the matrix, the seconds, the figures, the notes and the reasons for doubt.
   */
  public static void main(String[] files) throws IOException, RegistrationException {
    RegistrationService auto =
        ServiceLoader.load(RegistrationService.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(method -> method.description().id().equals("auto"))
            .findFirst()
            .orElseThrow();
    for (String file : files) {
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(Path.of(file)));
      Model model = Model.values()[bytes.getInt()];
      int n = bytes.getInt();
      var pair = RegistrationRequest.of(scan(bytes, n), scan(bytes, n), model);
      long start = System.nanoTime();
      RegistrationResult result = auto.register(pair, Monitor.NONE);
      Verdict verdict = Judge.judge(pair, result, "mm", Workers.SERIAL);
      System.out.println(
          String.join(
              "\t",
              file,
              Arrays.deepToString(result.affine().rows()),
              Double.toString((System.nanoTime() - start) / 1e9),
              figures(
                  result.evidence().withFigure("doubts", verdict.doubts().size(), ""),
                  verdict.evidence()),
              String.join(" ", result.evidence().notes()),
              String.join(" ", verdict.reasons(Wording.PLAIN))));
    }
  }

  private static String figures(Evidence method, Evidence checks) {
    return List.of(method, checks).stream()
        .flatMap(evidence -> evidence.figures().stream())
        .map(figure -> "\"" + figure.name() + "\": " + figure.value())
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static Scan scan(ByteBuffer bytes, int n) {
    int[] lengths = new int[n];
    double[] linear = new double[n * n];
    double[] offset = new double[n];
    Arrays.setAll(lengths, _ -> bytes.getInt());
    Arrays.setAll(linear, _ -> bytes.getDouble());
    Arrays.setAll(offset, _ -> bytes.getDouble());
    var grid = new Grid(Shape.of(lengths), AffineTransform.of(linear, offset));
    float[] values = new float[grid.shape().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = bytes.getFloat();
    }
    return Scan.of(new ScalarImage(grid, values), Workers.SERIAL);
  }
}
