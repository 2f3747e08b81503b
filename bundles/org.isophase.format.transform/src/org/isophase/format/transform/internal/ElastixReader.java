package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.io.BSplineTransform;
import org.isophase.io.Damage;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.isophase.io.Space;
import org.isophase.tensor.Shape;

/** One of elastix's transform parameter files, and the chain of those that it starts from. */
final class ElastixReader {
  private static final Pattern ENTRY = Pattern.compile("\\(\\s*+(\\w++)\\s(.*)\\)[^)]*+");

  private final Path file;
  private final HeaderFields fields = new HeaderFields();
  private final int n;

  ElastixReader(Path file, FormatContext context) throws IOException, InputException {
    this.file = file;
    TextFile.read(file, context)
        .lines()
        .map(line -> ENTRY.matcher(line.replaceFirst("(?<=\\))\\s*+//.*", "").strip()))
        .filter(Matcher::matches)
        .forEach(entry -> fields.put(entry.group(1), entry.group(2).replace("\"", "")));
    if (fields.find("NumberOfParameters", "TransformParameters").isEmpty()) {
      throw new Damage(
          "it holds settings for elastix, and no result", "give a TransformParameters file");
    }
    n =
        fields.find("FixedImageDimension").isPresent()
            ? fields.count("FixedImageDimension")
            : Numbers.of(fields.text("Size")).length;
    Damage.unless(n == 2 || n == 3, "only transforms of two or three dimensions are supported");
  }

  /** The fixed image's grid, if the file has it. */
  Optional<Grid> fixedGrid() {
    return fields.find("Size").map(_ -> grid(""));
  }

  /**
   * The whole mapping. Without direction cosines, elastix has worked on images whose axes it laid
   * along those of space, each about its first voxel.
   */
  Transform transform(FormatContext context) throws IOException, InputException {
    Transform chain = chain(context, 0);
    if (usesDirections()) {
      return chain;
    }
    // In the later files of a chain, elastix may have lost the fixed image's directions.
    Optional<Grid> own = fixedGrid();
    Grid fixed =
        context
            .fixedGrid()
            .filter(
                named ->
                    own.isEmpty() || straightened(named).coincidesWith(straightened(own.get())))
            .or(() -> own)
            .orElseThrow(
                () ->
                    new Damage(
                        "it was made without direction cosines, and lacks the fixed image's grid",
                        Remedy.of("name that image").with("fixed")));
    if (context.movingGrid().isEmpty()) {
      context.warn(
          file,
          "it was made without direction cosines, so its meaning depends on the moving image; that"
              + " is not known, and is taken to lie as the fixed one");
    }
    return Transform.chain(
        List.of(
            straightening(fixed),
            chain,
            straightening(context.movingGrid().orElse(fixed)).inverse()));
  }

  private boolean usesDirections() {
    return !fields.word("UseDirectionCosines").equals("false");
  }

  private Grid straightened(Grid image) {
    return image.withDimension(n).moved(straightening(image));
  }

  private AffineTransform straightening(Grid image) {
    Grid grid = image.withDimension(n);
    return grid.physicalToIndex()
        .then(AffineTransform.scaling(grid.spacings()))
        .then(AffineTransform.translation(grid.indexToPhysical().offset()));
  }

  /** This file's mapping after those that it starts from; {@code depth} files led to it. */
  private Transform chain(FormatContext context, int depth) throws IOException, InputException {
    Transform own = own();
    String name =
        fields
            .find("InitialTransformParameterFileName", "InitialTransformParametersFileName")
            .orElse("");
    if (name.isEmpty() || name.equalsIgnoreCase("NoInitialTransform")) {
      return own;
    }
    Damage.unless(
        depth + 1 < ItkEntry.MAX_CHAIN,
        "its chain of initial transforms is a loop, or longer than the limit of "
            + ItkEntry.MAX_CHAIN);
    Path earlier = locate(name.replace('\\', '/'));
    Transform initial =
        Damage.guard(earlier, () -> new ElastixReader(earlier, context).chain(context, depth + 1));
    return fields.word("HowToCombineTransforms").equals("add")
        ? new Sum(initial, own)
        : Transform.chain(List.of(initial, own));
  }

  /**
   * The name was written for elastix's working folder, and results are often moved: its last parts
   * are tried here first.
   */
  private Path locate(String name) {
    Path named = Path.of(name);
    List<Path> places = new ArrayList<>();
    for (int first = named.isAbsolute() ? 1 : 0; first < named.getNameCount(); first++) {
      places.add(file.resolveSibling(named.subpath(first, named.getNameCount())));
    }
    places.add(named.isAbsolute() ? 0 : places.size(), named);
    return places.stream()
        .filter(
            place ->
                Files.isRegularFile(place)
                    && !place
                        .toAbsolutePath()
                        .normalize()
                        .equals(file.toAbsolutePath().normalize()))
        .findFirst()
        .orElseThrow(
            () ->
                new Damage(
                    "its initial transform '" + name + "' is missing, or is this file itself",
                    "put that file beside it"));
  }

  private Transform own() {
    double[] parameters = Numbers.of(fields.word("TransformParameters"));
    String kind = fields.word("Transform");
    return switch (kind) {
      case "translationtransform" -> new ItkKinds(kind, n, parameters, new double[0]).transform();
      case "affinetransform" -> new ItkKinds(kind, n, parameters, centre()).transform();
      case "similaritytransform" ->
          new ItkKinds("Similarity" + n + "DTransform", n, parameters, centre()).transform();
      case "eulertransform" ->
          new ItkKinds(
                  "Euler" + n + "DTransform",
                  n,
                  parameters,
                  DoubleStream.concat(
                          Arrays.stream(centre()),
                          DoubleStream.of(fields.word("ComputeZYX").equals("true") ? 1 : 0))
                      .toArray())
              .transform();
      case "bsplinetransform", "recursivebsplinetransform" -> {
        Damage.unless(
            !fields.word("UseCyclicTransform").equals("true"),
            "cyclic B-splines are not supported");
        yield new BSplineTransform(
            grid("Grid"), (int) fields.number("BSplineTransformSplineOrder", 3), parameters);
      }
      default ->
          throw new Damage(
              "elastix's " + fields.text("Transform") + " is not supported",
              "let 'transformix -def all' write it as a displacement field");
    };
  }

  /** Old files give the centre as a voxel. */
  private double[] centre() {
    if (fields.find("CenterOfRotationPoint").isPresent()
        || fields.find("CenterOfRotation").isEmpty()) {
      return fields.numbers("CenterOfRotationPoint", n);
    }
    double[] centre = grid("").indexToPhysical().apply(fields.numbers("CenterOfRotation", n));
    return usesDirections() ? centre : straightening(grid("")).apply(centre);
  }

  private Grid grid(String prefix) {
    AffineTransform placement =
        Space.placement(
            fields.numbers(AffineTransform.identity(n).linear(), prefix + "Direction"),
            fields.numbers(prefix + "Spacing", n),
            fields.numbers(prefix + "Origin", n));
    return new Grid(
        Shape.of(Numbers.counts(fields.numbers(prefix + "Size", n))),
        AffineTransform.translation(fields.numbers(new double[n], prefix + "Index"))
            .then(placement));
  }
}
