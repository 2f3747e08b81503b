package org.isophase.format.nrrd.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Reorientation;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.Meaning;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;
import org.isophase.io.Offsets;
import org.isophase.io.Space;
import org.isophase.io.Units;
import org.isophase.io.Voxels;
import org.isophase.tensor.Shape;

/** Sorts a file's axes into space, channels and time. */
final class NrrdReader {
  private static final String FRAMES = "list|time|domain|none|\\?*";

  private final NrrdHeader header;
  private final int rank;
  private final int[] sizes;
  private final List<String> kinds;
  private final List<String> directions;
  private final int[] spatial;

  NrrdReader(NrrdHeader header) {
    this.header = header;
    rank = header.fields().count("dimension");
    Damage.unless(rank <= 5, "it has " + rank + " axes, and the limit is three, channels and time");
    sizes = Numbers.counts(header.fields().numbers("sizes", rank));
    kinds = header.perAxis("kinds", rank);
    directions =
        header.perAxis("space directions", rank).stream()
            .map(text -> text.contains("nan") ? "none" : text)
            .toList();
    spatial =
        IntStream.range(0, rank)
            .filter(
                axis ->
                    isOriented()
                        ? directions.get(axis).startsWith("(")
                        : kinds.get(axis).matches("domain|space|none|\\?*"))
            .limit(3)
            .toArray();
    Damage.unless(
        spatial.length > 0
            && spatial[0] <= 1
            && last() - spatial[0] == spatial.length - 1
            && last() >= rank - 2,
        "its axes are not channels, space and time in an order that can be read");
  }

  Image read(Path file, FormatContext context, Voxels.Loader loader)
      throws InputException, IOException {
    int inner = spatial[0] > 0 ? sizes[0] : 1;
    int outer = last() < rank - 1 ? sizes[rank - 1] : 1;
    int[] lengths = Arrays.stream(spatial).map(axis -> sizes[axis]).toArray();
    Voxels layout =
        Voxels.checked(header.type(), header.isBigEndian(), lengths, inner, outer, file, context);
    Grid grid = isOriented() ? orientedGrid(lengths) : plainGrid(lengths);
    if (!isOriented()
        && Arrays.stream(spatial)
            .anyMatch(axis -> hasSpacing(axis) && Double.isNaN(number("spacings", axis)))) {
      context.warn(
          file, "its spacing is worked out from its axis mins and maxs, where ITK would take 1");
    }
    if (header.fields().find("old min", "old max").isPresent()) {
      context.warn(
          file, "it was quantised from its old min and max, and the stored values are read");
    }
    List<Samples> planes = loader.load(layout, header.data(), new NrrdData(header));
    int extra = inner > 1 ? 0 : rank - 1;
    boolean both = inner > 1 && outer > 1;
    boolean series = kinds.get(extra).matches(FRAMES) || NrrdPairs.isDiffusion(header.pairs());
    int frames = both ? outer : series ? planes.size() : 1;
    Channels channels = channels(kinds.get(extra), planes.size() / frames, grid.dimension());
    Image image =
        Image.of(grid, channels, frames, planes)
            .withPhysical(isOriented() || Arrays.stream(spatial).anyMatch(this::hasSpacing));
    if (channels == Channels.DISPLACEMENT && frames == 1) {
      return offsets(image, file, context);
    }
    if (TensorKind.named(kinds.get(extra), image).orElse(null) instanceof TensorKind kind) {
      return Reorientation.mapped(
          kind.read(image), frameToLps(grid.dimension()), context.workers());
    }
    if (channels == Channels.DISPLACEMENT || kinds.get(extra).matches("3-gradient|(3-)?normal")) {
      image = image.withMeaning(Meaning.VECTORS);
    }
    if (image.meaning().turns()) {
      image = Reorientation.mapped(image, frameToLps(grid.dimension()), context.workers());
    }
    return NrrdPairs.read(
        Units.timed(image, frameSeconds(both ? rank - 1 : extra)),
        header.pairs(),
        () -> frameToLps(grid.dimension()).withDimension(3),
        line -> context.warn(file, line));
  }

  /**
   * Vectors, tensors and gradients are in the measurement frame, which lies in the file's space.
   */
  private AffineTransform frameToLps(int n) {
    return header
        .fields()
        .find("measurement frame")
        .map(text -> Numbers.of(text.replace(',', ' '), n * n, "its measurement frame"))
        .map(columns -> AffineTransform.of(Space.transposed(columns), new double[n]))
        .orElse(AffineTransform.identity(n))
        .then(toLps().withDimension(n));
  }

  private Image offsets(Image vectors, Path file, FormatContext context) {
    int n = vectors.channelCount();
    AffineTransform turn = frameToLps(n);
    Image offsets =
        Vectors.distance(turn.linear(), AffineTransform.identity(n).linear()) == 0
            ? vectors
            : Offsets.of(vectors, turn, false);
    if (!"modeling".equalsIgnoreCase(header.pairs().get("displacement field type"))) {
      return offsets;
    }
    context.warn(file, "3D Slicer saved it from moving to fixed points, so its inverse is read");
    DisplacementField field =
        Offsets.reversed(Offsets.field(offsets, context.workers()), context.workers());
    return field.offsetsOn(field.grid(), context.workers());
  }

  private int last() {
    return spatial[spatial.length - 1];
  }

  private boolean isOriented() {
    return directions.stream().anyMatch(text -> text.startsWith("("));
  }

  private Channels channels(String kind, int count, int dimension) {
    if (count == 1) {
      return Channels.GREY;
    }
    return switch (kind) {
      case "rgb-color", "3-color" -> Channels.RGB;
      case "rgba-color", "4-color" -> Channels.RGBA;
      case "complex" -> Channels.COMPLEX;
      case "vector", "2-vector", "3-vector", "covariant-vector" ->
          count == dimension && !header.type().isInteger()
              ? Channels.DISPLACEMENT
              : Channels.MULTIPLE;
      default -> Channels.MULTIPLE;
    };
  }

  /** A field's number for an axis; NaN if it has none. */
  private double number(String field, int axis) {
    String word = header.perAxis(field, rank).get(axis);
    return word.matches("|-?nan") ? Double.NaN : Numbers.one(word);
  }

  /** The axis of cells ends half a step beyond its samples, and that of nodes on them. */
  private boolean hasNodes(int axis) {
    return Stream.of("centers", "centerings")
        .anyMatch(field -> header.perAxis(field, rank).get(axis).equals("node"));
  }

  private double statedSpacing(int axis) {
    double spacing = number("spacings", axis);
    return Double.isNaN(spacing)
        ? (number("axis maxs", axis) - number("axis mins", axis))
            / (sizes[axis] - (hasNodes(axis) ? 1 : 0))
        : spacing;
  }

  private boolean hasSpacing(int axis) {
    return Double.isFinite(statedSpacing(axis)) && statedSpacing(axis) != 0;
  }

  private double spacing(int axis) {
    return hasSpacing(axis) ? statedSpacing(axis) : 1;
  }

  private double[] spaceOrigin(int n) {
    return Arrays.copyOf(
        header
            .fields()
            .find("space origin")
            .filter(text -> !text.toLowerCase(Locale.ROOT).contains("nan"))
            .map(NrrdReader::vector)
            .orElse(new double[n]),
        n);
  }

  private double frameSeconds(int axis) {
    double[] step =
        directions.get(axis).startsWith("(") ? Numbers.of(directions.get(axis)) : new double[0];
    return (step.length == 4 ? step[3] : spacing(axis))
        * Units.seconds(header.perAxis("units", rank).get(axis));
  }

  private Grid plainGrid(int[] lengths) {
    int n = Math.max(2, lengths.length);
    double[] spacings = DoubleStream.generate(() -> 1).limit(n).toArray();
    double[] origin = spaceOrigin(n);
    for (int i = 0; i < spatial.length; i++) {
      int axis = spatial[i];
      double unit = Units.millimetres(header.perAxis("units", rank).get(axis)).orElse(1);
      double least = number("axis mins", axis);
      spacings[i] = unit * spacing(axis);
      // As in ITK, a least position means nothing without a step.
      origin[i] =
          Double.isNaN(least) || !hasSpacing(axis)
              ? origin[i]
              : unit * least + (hasNodes(axis) ? 0 : spacings[i] / 2);
    }
    AffineTransform placement =
        AffineTransform.scaling(spacings).then(AffineTransform.translation(origin));
    return new Grid(padded(lengths, n), placement.then(toLps().withDimension(n)));
  }

  private Grid orientedGrid(int[] lengths) {
    List<double[]> axes =
        new ArrayList<>(
            Arrays.stream(spatial).mapToObj(axis -> vector(directions.get(axis))).toList());
    int n = Math.min(3, axes.getFirst().length);
    Damage.unless(
        n >= 2
            && axes.size() >= 2
            && axes.size() <= n
            && axes.stream().allMatch(axis -> axis.length == axes.getFirst().length),
        "its space directions do not fit its axes");
    axes.replaceAll(axis -> Arrays.copyOf(axis, n));
    if (axes.size() < n) {
      axes.add(Vectors.unit(Vectors.cross(axes.get(0), axes.get(1))));
    }
    double[] origin = spaceOrigin(n);
    double[] units =
        header.perAxis("space units", n).stream()
            .mapToDouble(unit -> Units.millimetres(unit).orElse(1))
            .toArray();
    AffineTransform placement = AffineTransform.ofColumns(origin, axes.toArray(double[][]::new));
    return new Grid(
        padded(lengths, n),
        placement.then(AffineTransform.scaling(units)).then(toLps().withDimension(n)));
  }

  private AffineTransform toLps() {
    return switch (header.fields().word("space").replace("-time", "")) {
      case "right-anterior-superior", "ras", "rast" -> Space.RAS;
      case "left-anterior-superior", "las", "last" -> AffineTransform.scaling(1, -1, 1);
      default -> AffineTransform.identity(3);
    };
  }

  /** Within brackets, commas always separate. */
  private static double[] vector(String text) {
    return Numbers.of(text.replace(',', ' '));
  }

  private static Shape padded(int[] lengths, int n) {
    return Shape.of(
        IntStream.range(0, n).map(axis -> axis < lengths.length ? lengths[axis] : 1).toArray());
  }
}
