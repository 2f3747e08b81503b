package org.isophase.product.tests;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;

/** The files that tests hand to the product and get back. */
final class Scans {

  private Scans() {}

  /** A public scan; the test is skipped without them. */
  static Path real(String name) {
    String folder = System.getenv("ISOPHASE_TEST_DATA");
    assumeTrue(
        folder != null && Files.isDirectory(Path.of(folder)), "ISOPHASE_TEST_DATA names no folder");
    return Path.of(folder, name).toAbsolutePath();
  }

  static void write(Path file, ScalarImage image) throws IOException {
    write(file, Image.of(image, PixelType.FLOAT32, Workers.SERIAL));
  }

  static void write(Path file, Image image) throws IOException {
    try {
      Installed.FORMATS.imageWriter(file, Optional.empty()).write(image, file, Installed.CONTEXT);
    } catch (InputException e) {
      throw new IOException(e);
    }
  }

  /** Writes {@code fixed.nii} and {@code moving.nii}. */
  static void writePair(Path folder, Phantom phantom, Grid grid, AffineTransform fixedToMoving)
      throws IOException {
    write(folder.resolve("fixed.nii"), phantom.on(grid, 0.005, 1));
    write(folder.resolve("moving.nii"), phantom.moved(fixedToMoving).on(grid, 0.005, 2));
  }

  static Image read(Path file) throws IOException, InputException {
    return Installed.FORMATS.readImage(file, Installed.CONTEXT).image();
  }

  static ScalarImage values(Path file) throws IOException, InputException {
    return read(file).brightness(0, Workers.SERIAL);
  }

  static JsonObject summary(Path result) throws IOException {
    return JsonParser.parseString(Files.readString(result.resolve("result.json")))
        .getAsJsonObject();
  }

  static AffineTransform transform(Path result) throws IOException {
    JsonArray rows = summary(result).getAsJsonArray("fixedToMoving");
    int n = rows.size() - 1;
    double[] linear = new double[n * n];
    double[] offset = new double[n];
    Arrays.setAll(linear, i -> rows.get(i / n).getAsJsonArray().get(i % n).getAsDouble());
    Arrays.setAll(offset, row -> rows.get(row).getAsJsonArray().get(n).getAsDouble());
    return AffineTransform.of(linear, offset);
  }

  static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
