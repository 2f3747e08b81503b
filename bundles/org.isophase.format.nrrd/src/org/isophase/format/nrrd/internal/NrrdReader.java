package org.isophase.format.nrrd.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;
import org.isophase.io.Scaling;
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
    directions = header.perAxis("space directions", rank);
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
    List<Samples> planes = loader.load(layout, header.data(), new NrrdData(header));
    int extra = inner > 1 ? 0 : rank - 1;
    boolean both = inner > 1 && outer > 1;
    int frames = both ? outer : kinds.get(extra).matches(FRAMES) ? planes.size() : 1;
    Channels channels = channels(kinds.get(extra), planes.size() / frames, grid.dimension());
    Image image =
        Image.of(grid, channels, frames, planes)
            .withPhysical(isOriented() || Arrays.stream(spatial).anyMatch(this::hasSpacing));
    if (channels == Channels.DISPLACEMENT
        && frames == 1
        && grid.dimension() == 3
        && toLps().equals(Space.RAS)) {
      return Scaling.offsetsFromRas(image);
    }
    return Units.timed(image, frameSeconds(both ? rank - 1 : extra));
  }

  private int last() {
    return spatial[spatial.length - 1];
  }

  private boolean isOriented() {
    return header.fields().find("space directions").isPresent();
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

  private boolean hasSpacing(int axis) {
    return !header.perAxis("spacings", rank).get(axis).matches("|nan");
  }

  private double spacing(int axis) {
    return hasSpacing(axis) ? Numbers.one(header.perAxis("spacings", rank).get(axis)) : 1;
  }

  private double frameSeconds(int axis) {
    double[] step =
        directions.get(axis).startsWith("(") ? Numbers.of(directions.get(axis)) : new double[0];
    return (step.length == 4 ? step[3] : spacing(axis))
        * Units.seconds(header.perAxis("units", rank).get(axis));
  }

  private Grid plainGrid(int[] lengths) {
    int n = Math.max(2, lengths.length);
    double[] spacings = new double[n];
    Arrays.setAll(
        spacings,
        i ->
            i < spatial.length
                ? spacing(spatial[i])
                    * Units.millimetres(header.perAxis("units", rank).get(spatial[i])).orElse(1)
                : 1);
    return new Grid(padded(lengths, n), AffineTransform.scaling(spacings));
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
    double[] origin =
        Arrays.copyOf(
            header.fields().find("space origin").map(NrrdReader::vector).orElse(new double[n]), n);
    double[] units =
        header.perAxis("space units", n).stream()
            .mapToDouble(unit -> Units.millimetres(unit).orElse(1))
            .toArray();
    AffineTransform placement =
        AffineTransform.of(
            Space.transposed(axes.stream().flatMapToDouble(Arrays::stream).toArray()), origin);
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
