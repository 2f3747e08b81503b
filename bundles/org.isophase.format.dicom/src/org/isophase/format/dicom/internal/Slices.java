package org.isophase.format.dicom.internal;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;

/** Works out where the frames of one file lie, and notes what had to be assumed. */
final class Slices {
  private static final double[] AXIAL = {1, 0, 0, 0, 1, 0};

  private final Dataset data;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Integer> pointers;
  private final double[] offsets;
  private final double[] moments;
  private final boolean lookedUp;
  private final OptionalDouble gap;
  private boolean physical = true;

  Slices(Dataset data, boolean lookedUp) {
    this.data = data;
    this.lookedUp = lookedUp;
    pointers =
        Arrays.stream(data.numbers(Tag.FRAME_INCREMENT_POINTER))
            .mapToObj(code -> (int) code)
            .limit(Byte.MAX_VALUE)
            .toList();
    offsets =
        data.numbers(
            data.has(Tag.GRID_FRAME_OFFSETS) ? Tag.GRID_FRAME_OFFSETS : Tag.SLICE_LOCATION_VECTOR);
    moments = data.numbers(Tag.FRAME_TIME_VECTOR);
    for (int i = 1; i < moments.length; i++) {
      moments[i] += moments[i - 1];
    }
    Dataset first = data.frame(0);
    gap =
        DoubleStream.of(
                first.number(Tag.SPACING_BETWEEN_SLICES, 0),
                data.number(Tag.SPACING_BETWEEN_SLICES, 0),
                first.number(Tag.SLICE_THICKNESS, 0))
            .filter(value -> value != 0)
            .findFirst();
    if (data.items(Tag.PHASES).stream()
            .map(phase -> phase.hint(Tag.FRAME_DURATION))
            .distinct()
            .count()
        > 1) {
      notes.add("the frames of its phases differ in duration, and only the first phase's is kept");
    }
    if (data.text(Tag.PHOTOMETRIC).equals("MONOCHROME1")) {
      notes.add("it shows low values as white, and they are read as they are stored");
    }
  }

  /** The step from one slice to the next, which nuclear medicine may give as negative. */
  double gap() {
    return gap.orElse(1);
  }

  /** Whether the frames so far had a pixel size. */
  boolean isPhysical() {
    return physical;
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  Slice of(int index) {
    Dataset frame = data.frame(index);
    // Nuclear medicine keeps the geometry with each detector, and United Imaging with each tile.
    List<Dataset> detectors = data.items(Tag.DETECTORS);
    int detector = (int) data.element(Tag.DETECTOR_VECTOR, index) - 1;
    List<Dataset> holders =
        List.of(
            frame,
            detector > 0 && detector < detectors.size()
                ? detectors.get(detector)
                : data.item(Tag.DETECTORS),
            data.item(Tag.UIH_TILES));
    Optional<double[]> size = PixelSize.of(frame, notes::add);
    if (size.isEmpty()) {
      physical = false;
      notes.add("it gives no pixel size, so it is read in pixels");
    }
    double[] spacing = size.orElseGet(() -> PixelSize.shape(frame));
    Optional<double[]> cosines =
        stated(holders, 6, Tag.ORIENTATION, Tag.VOLUME_ORIENTATION)
            .filter(numbers -> Vectors.length(numbers) > 0);
    Optional<double[]> origin = stated(holders, 3, Tag.POSITION, Tag.VOLUME_POSITION);
    if (cosines.isEmpty()) {
      notes.add("it does not say where it lies, so its axes are taken to point left, back and up");
    } else if (origin.isEmpty()) {
      notes.add("it does not say where it lies, so it is put at the origin");
    }
    // The first spacing is that between rows.
    double[] across = Vectors.times(Arrays.copyOf(cosines.orElse(AXIAL), 3), spacing[1]);
    double[] down = Vectors.times(Arrays.copyOfRange(cosines.orElse(AXIAL), 3, 6), spacing[0]);
    double[] normal = Vectors.unit(Vectors.cross(across, down));
    Damage.unless(
        Double.isFinite(Vectors.length(normal)), "its orientation or its pixel spacing is flat");
    double[] first =
        origin.orElseGet(() -> Vectors.times(normal, data.number(Tag.SLICE_LOCATION, 0)));
    OptionalDouble depth = depth(index);
    double[] position = Vectors.plus(first, Vectors.times(normal, depth.orElse(0)));
    Damage.unless(Double.isFinite(Vectors.length(position)), "its position is not a number");
    Map<SortKey, double[]> keys = SortKey.all(frame, index);
    if (depth.isEmpty()) {
      keys.put(SortKey.FILM, new double[] {index});
      if (index < moments.length) {
        keys.put(SortKey.ELAPSED, new double[] {moments[index] / 1000});
      }
    }
    double slope = lookedUp ? 1 : frame.number(Tag.SLOPE, data.number(Tag.DOSE_GRID_SCALING, 1));
    double intercept = lookedUp ? 0 : frame.number(Tag.INTERCEPT, 0);
    noteRealWorld(frame, slope, intercept);
    return new Slice(
        index,
        0,
        position,
        across,
        down,
        slope == 0 ? 1 : slope,
        intercept,
        keys,
        Kinds.traits(frame, index));
  }

  /**
   * How far a frame lies beyond its stated position, by the attributes that the frame increment
   * pointer names. Empty if the frames follow each other in another way than in depth.
   */
  private OptionalDouble depth(int index) {
    Dataset groups = data.groups(index);
    if (groups.has(Tag.POSITION) || groups.has(Tag.VOLUME_POSITION)) {
      return OptionalDouble.of(0);
    }
    if (offsets.length > 0) {
      Damage.unless(index < offsets.length, "it has more frames than offsets for them");
      return OptionalDouble.of(offsets[index] - offsets[0]);
    }
    double slice = data.element(Tag.SLICE_VECTOR, index);
    boolean film =
        pointers.isEmpty()
            ? data.has(Tag.FRAME_TIME) || moments.length > 0
            : !pointsTo(Tag.SLICE_VECTOR, Tag.SPACING_BETWEEN_SLICES, Tag.SLICE_THICKNESS);
    if (film && Double.isNaN(slice)) {
      if (index > 0
          && !pointers.isEmpty()
          && (pointsTo(Tag.ANGULAR_VIEW_VECTOR)
              || !pointsTo(
                  Tag.FRAME_TIME,
                  Tag.FRAME_TIME_VECTOR,
                  Tag.TIME_SLOT_VECTOR,
                  Tag.TIME_SLICE_VECTOR,
                  Tag.ENERGY_WINDOW_VECTOR,
                  Tag.DETECTOR_VECTOR))) {
        notes.add(
            "its frames are views or pages, neither slices nor times, and are read as a series");
      }
      return OptionalDouble.empty();
    }
    if (index > 0 && gap.isEmpty()) {
      notes.add(
          "it does not say how its frames follow each other, so they are taken for slices one unit"
              + " apart");
    }
    return OptionalDouble.of(gap() * (Double.isNaN(slice) ? index : slice - 1));
  }

  private boolean pointsTo(Tag... any) {
    return Stream.of(any).anyMatch(tag -> pointers.contains(tag.code()));
  }

  private void noteRealWorld(Dataset frame, double slope, double intercept) {
    Dataset mapping = frame.has(Tag.REAL_WORLD_SLOPE) ? frame : data.item(Tag.REAL_WORLD_MAPPING);
    double apart =
        Math.abs(mapping.hint(Tag.REAL_WORLD_SLOPE) - slope)
            + Math.abs(mapping.hint(Tag.REAL_WORLD_INTERCEPT) - intercept);
    if (apart > 1e-3 * (Math.abs(slope) + Math.abs(intercept))) {
      notes.add(
          "its mapping to real-world units differs from its slope and intercept, and is not"
              + " applied");
    }
  }

  private static Optional<double[]> stated(List<Dataset> holders, int count, Tag... tags) {
    return holders.stream()
        .flatMap(holder -> Stream.of(tags).map(holder::numbers))
        .filter(numbers -> numbers.length == count)
        .findFirst();
  }
}
