package org.isophase.format.transform.internal;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;
import org.isophase.io.Numbers;
import org.isophase.io.Space;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** The transform parameter files of elastix and transformix. */
@Component(name = "org.isophase.format.transform.elastix")
public final class ElastixFormat extends NamedFormat implements TransformFormat {
  private static final Pattern MARK =
      Pattern.compile(
          "(?im)^\\h*+\\(\\h*+(Transform|FixedImageDimension|NumberOfParameters|CenterOfRotationPoint|BSplineTransformSplineOrder)\\b");

  /** A spline moves nothing near its grid's border, so the grid reaches this many cells further. */
  private static final int MARGIN = 2;

  /** Makes the service. */
  public ElastixFormat() {
    super("elastix transform", List.of("elastix", "transformix"), ".elastix.txt");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return MARK.matcher(TextFile.decode(head)).find();
  }

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(file, () -> new ElastixReader(file, context).transform(context));
  }

  @Override
  public Optional<Grid> fixedGrid(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(file, () -> new ElastixReader(file, context).fixedGrid());
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof DisplacementField
        || fixedToMoving instanceof AffineTransform && fixedToMoving.dimension() <= 3;
  }

  @Override
  public int gridsNeeded() {
    return 1;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    int n = fixedToMoving.dimension();
    try (Writer out = Files.newBufferedWriter(file)) {
      if (fixedToMoving instanceof DisplacementField field) {
        spline(field, out, context.workers());
      } else {
        double[] parameters = ItkEntry.of((AffineTransform) fixedToMoving).parameters();
        out.write(
            "(Transform \"AffineTransform\")\n"
                + entry("NumberOfParameters", parameters.length)
                + entry("TransformParameters", parameters)
                + entry("CenterOfRotationPoint", new double[n]));
      }
      out.write(
          entry("FixedImageDimension", n)
              + entry("MovingImageDimension", n)
              + grid("", context.fixedGrid().orElseThrow().withDimension(n)));
      out.write(
          """
          (InitialTransformParametersFileName "NoInitialTransform")
          (HowToCombineTransforms "Compose")
          (UseDirectionCosines "true")
          (FixedInternalImagePixelType "float")
          (MovingInternalImagePixelType "float")
          (ResampleInterpolator "FinalBSplineInterpolator")
          (FinalBSplineInterpolationOrder 1)
          (Resampler "DefaultResampler")
          (DefaultPixelValue 0)
          (ResultImageFormat "nii.gz")
          (ResultImagePixelType "float")
          """);
    }
  }

  /**
   * A field that is linear between its voxels is a B-spline of order 1, which needs no second file.
   */
  private static void spline(DisplacementField field, Writer out, Workers workers)
      throws IOException {
    Grid grid =
        field
            .grid()
            .resized(
                Shape.of(
                    Arrays.stream(field.grid().shape().lengths())
                        .map(length -> length + 2 * MARGIN)
                        .toArray()),
                field.grid().spacings());
    out.write(
        "(Transform \"BSplineTransform\")\n(BSplineTransformSplineOrder 1)\n" + grid("Grid", grid));
    out.write(
        entry("NumberOfParameters", (double) grid.dimension() * grid.shape().size())
            + "(TransformParameters");
    int decimals = 3 - (int) Math.floor(Math.log10(grid.leastSpacing()));
    double scale = Math.pow(10, decimals);
    for (Samples offsets : field.offsetsOn(grid, workers).planes()) {
      for (int i = 0; i < offsets.count(); i++) {
        out.append(' ')
            .write(
                BigDecimal.valueOf(Math.round(offsets.get(i) * scale), decimals).toPlainString());
      }
    }
    out.write(")\n");
  }

  private static String grid(String prefix, Grid grid) {
    return entry(prefix + "Size", Space.size(grid))
        + entry(prefix + "Index", new double[grid.dimension()])
        + entry(prefix + "Spacing", grid.spacings())
        + entry(prefix + "Origin", grid.indexToPhysical().offset())
        + entry(prefix + "Direction", Space.directions(grid));
  }

  private static String entry(String key, double... values) {
    return "(" + key + " " + Numbers.spelled(" ", values) + ")\n";
  }
}
