package org.isophase.format.transform.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.io.BSplineTransform;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;
import org.isophase.io.Numbers;
import org.isophase.io.Offsets;
import org.isophase.io.Space;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** One transform as ITK stores it, in text, in MATLAB's format or in HDF5. */
record ItkEntry(String kind, int dimension, double[] parameters, double[] fixed) {
  /** The most transforms in one file or one chain of files. */
  static final int MAX_CHAIN = 100;

  private static final Pattern TYPE =
      Pattern.compile("(\\w+?)_(?:double|float)_([2-4])_\\2", Pattern.CASE_INSENSITIVE);

  /** From a name such as {@code AffineTransform_double_3_3}. */
  static ItkEntry of(String type, double[] parameters, double[] fixed) {
    Matcher name = TYPE.matcher(type.strip());
    Damage.unless(
        name.matches(), "'" + type + "' names no ITK transform type of 2 to 4 dimensions");
    return new ItkEntry(name.group(1), Integer.parseInt(name.group(2)), parameters, fixed);
  }

  /** A linear transform with its centre at the origin. */
  static ItkEntry of(AffineTransform affine) {
    double[] parameters =
        DoubleStream.concat(Arrays.stream(affine.linear()), Arrays.stream(affine.offset()))
            .toArray();
    return new ItkEntry(
        "AffineTransform", affine.dimension(), parameters, new double[affine.dimension()]);
  }

  /** A field on its own grid, the components of each voxel side by side. */
  static ItkEntry of(DisplacementField field, Workers workers) {
    Grid grid = field.grid();
    Samples offsets =
        new Samples(PixelType.FLOAT32, Interleaving.frame(field.offsetsOn(grid, workers), 0));
    double[] fixed =
        Stream.of(
                Space.size(grid),
                grid.indexToPhysical().offset(),
                grid.spacings(),
                Space.transposed(Space.directions(grid)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new ItkEntry(
        "DisplacementFieldTransform",
        grid.dimension(),
        IntStream.range(0, offsets.count()).mapToDouble(offsets::get).toArray(),
        fixed);
  }

  /**
   * The separate transforms that a file's entries make up. Of a composite's members, the last acts
   * first.
   */
  static List<Transform> all(List<ItkEntry> entries, Workers workers) {
    boolean composite =
        !entries.isEmpty() && entries.getFirst().kind.equalsIgnoreCase("CompositeTransform");
    List<ItkEntry> members = entries.subList(composite ? 1 : 0, entries.size());
    if (members.isEmpty()) {
      throw new Damage(
          "it holds no ITK transform",
          "give a file with a line such as 'Transform: AffineTransform_double_3_3'");
    }
    if (!composite
        && members.size() == 2
        && members.getFirst().kind.equalsIgnoreCase("BSplineDeformableTransform")) {
      // ITK 3 wrote the bulk transform second, and adds the spline's offset at the unmoved point.
      return List.of(
          new Sum(members.getFirst().transform(workers), members.getLast().transform(workers)));
    }
    Damage.unless(
        !composite || members.size() <= MAX_CHAIN,
        "it chains more than the limit of " + MAX_CHAIN + " transforms");
    List<Transform> each = members.stream().map(member -> member.transform(workers)).toList();
    return composite ? List.of(Transform.chain(each.reversed())) : each;
  }

  String type() {
    return kind + "_double_" + dimension + "_" + dimension;
  }

  private Transform transform(Workers workers) {
    return switch (kind.toLowerCase(Locale.ROOT)) {
      case "bsplinetransform", "bsplinedeformabletransform" ->
          new BSplineTransform(grid(), 3, parameters);
      case "displacementfieldtransform" -> field(grid(), workers);
      case "inversedisplacementfieldtransform" -> Offsets.reversed(field(grid(), workers), workers);
      default -> new ItkKinds(kind, dimension, parameters, fixed).transform();
    };
  }

  private Grid grid() {
    int n = dimension;
    Damage.unless(
        fixed.length == n * (n + 3) || fixed.length == 3 * n,
        kind + " lacks the fixed parameters of its grid");
    double[] directions =
        fixed.length > 3 * n
            ? Space.transposed(Arrays.copyOfRange(fixed, 3 * n, fixed.length))
            : AffineTransform.identity(n).linear();
    return new Grid(
        Shape.of(Numbers.counts(Arrays.copyOf(fixed, n))),
        Space.placement(
            directions,
            Arrays.copyOfRange(fixed, 2 * n, 3 * n),
            Arrays.copyOfRange(fixed, n, 2 * n)));
  }

  private DisplacementField field(Grid grid, Workers workers) {
    Damage.unless(
        dimension <= 3 && parameters.length == (long) dimension * grid.shape().size(),
        "the offsets do not fit the field's grid");
    List<Samples> planes = Samples.zeros(PixelType.FLOAT32, grid.shape().size(), dimension);
    for (int i = 0; i < parameters.length; i++) {
      planes.get(i % dimension).set(i / dimension, parameters[i]);
    }
    return Offsets.field(Image.of(grid, Channels.DISPLACEMENT, 1, planes), workers);
  }
}
