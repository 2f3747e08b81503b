package org.isophase.format.nrrd.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.Reorientation;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.GradientTable;
import org.isophase.image.metadata.Meaning;
import org.isophase.image.metadata.Metadata;
import org.isophase.io.Numbers;

/**
 * The keys and values that an image takes along and gets back: the gradients of a diffusion series,
 * and 3D Slicer's segments and frames. Others stay behind, since they may name the patient.
 */
final class NrrdPairs {
  private static final String PREFIX = "nrrd.";
  private static final Pattern KEPT =
      Pattern.compile(
          "Segment\\d+_\\w+|Segmentation_(Master|Source|Contained)Representation\\w*"
              + "|MultiVolume\\.(FrameLabels|NumberOfFrames|FrameIdentifying\\w+)");

  private NrrdPairs() {}

  /** Whether the axis that is not one of space counts diffusion weightings, whatever its kind. */
  static boolean isDiffusion(Map<String, String> pairs) {
    return "DWMRI".equalsIgnoreCase(pairs.get("modality"));
  }

  /** An image with its pairs. Gradients lie in the measurement frame. */
  static Image read(
      Image image,
      Map<String, String> pairs,
      Supplier<AffineTransform> frameToLps,
      Consumer<String> warnings) {
    Map<String, String> fields = new HashMap<>(image.metadata().fields());
    pairs.forEach(
        (key, value) -> {
          if (KEPT.matcher(key).matches()) {
            fields.put(PREFIX + key, value);
          }
        });
    boolean segments = fields.containsKey(PREFIX + "Segment0_ID") && image.type().isInteger();
    Optional<GradientTable> table = Optional.empty();
    if (isDiffusion(pairs) && image.frames() > 1) {
      table =
          gradients(pairs, image.frames()).map(own -> Reorientation.mapped(own, frameToLps.get()));
      if (table.isEmpty()) {
        warnings.accept("it lacks the gradient of some frame, so no gradient table is written");
      }
    }
    return image.withMetadata(
        new Metadata(segments ? Meaning.LABELS : image.meaning(), List.of(), table, false, fields));
  }

  /** The lines of a header whose measurement frame is its space. */
  static String text(Image image) {
    var text = new StringBuilder();
    String all =
        IntStream.range(0, 3)
            .mapToObj(axis -> "0 " + (image.grid().shape().length(axis) - 1))
            .collect(Collectors.joining(" "));
    image
        .metadata()
        .fields()
        .forEach(
            (key, value) -> {
              if (key.startsWith(PREFIX + "Segment") || key.startsWith(PREFIX + "MultiVolume")) {
                // A segment may have moved anywhere.
                String now = key.endsWith("_Extent") ? all : value;
                text.append(key.substring(PREFIX.length())).append(":=").append(now).append('\n');
              }
            });
    image.gradients().ifPresent(table -> text.append(text(table)));
    return text.toString();
  }

  /** There is one b-value, and a weaker weighting is a gradient shorter by its square root. */
  private static String text(GradientTable table) {
    double[] values = table.bValues().orElse(new double[0]);
    double most = Arrays.stream(values).max().orElse(0);
    var text = new StringBuilder("modality:=DWMRI\n");
    if (values.length > 0) {
      text.append("DWMRI_b-value:=").append(Numbers.spelled("", most)).append('\n');
    }
    for (int frame = 0; frame < table.size(); frame++) {
      double[] gradient = table.directions().get(frame);
      if (most > 0 && Vectors.length(gradient) > 0) {
        gradient = Vectors.times(Vectors.unit(gradient), Math.sqrt(values[frame] / most));
      }
      text.append(key("gradient", frame) + ":=" + Numbers.spelled(" ", gradient) + "\n");
    }
    return text.toString();
  }

  private static Optional<GradientTable> gradients(Map<String, String> pairs, int frames) {
    List<double[]> gradients = new ArrayList<>();
    while (gradients.size() < frames) {
      int frame = gradients.size();
      double[] gradient;
      if (pairs.get(key("gradient", frame)) instanceof String line) {
        gradient = Numbers.of(line, 3, "a gradient");
      } else if (pairs.get(key("B-matrix", frame)) instanceof String line) {
        gradient = ofMatrix(Numbers.of(line, 6, "a B-matrix"));
      } else {
        return Optional.empty();
      }
      int repeats = Numbers.counts(Numbers.one(pairs.getOrDefault(key("NEX", frame), "1")))[0];
      gradients.addAll(Collections.nCopies(Math.min(repeats, frames - frame), gradient));
    }
    double[] squares = gradients.stream().mapToDouble(g -> Vectors.dot(g, g)).toArray();
    double most = Arrays.stream(squares).max().orElseThrow();
    if (!(pairs.get("DWMRI_b-value") instanceof String b)) {
      return Optional.of(new GradientTable(gradients, Optional.empty()));
    }
    gradients.replaceAll(g -> Vectors.length(g) > 0 ? Vectors.unit(g) : g);
    double[] values = Vectors.times(squares, most > 0 ? Numbers.one(b) / most : 0);
    return Optional.of(new GradientTable(gradients, Optional.of(values)));
  }

  /** The gradient g of a matrix g·gᵀ, given as xx, xy, xz, yy, yz, zz: its longest row, scaled. */
  private static double[] ofMatrix(double[] m) {
    double[] row =
        Stream.of(
                new double[] {m[0], m[1], m[2]},
                new double[] {m[1], m[3], m[4]},
                new double[] {m[2], m[4], m[5]})
            .max(Comparator.comparingDouble(Vectors::length))
            .orElseThrow();
    double trace = m[0] + m[3] + m[5];
    return trace > 0 ? Vectors.times(Vectors.unit(row), Math.sqrt(trace)) : new double[3];
  }

  private static String key(String what, int frame) {
    return String.format(Locale.ROOT, "DWMRI_%s_%04d", what, frame);
  }
}
