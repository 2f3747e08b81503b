package org.isophase.format.zarr.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.image.metadata.Metadata;
import org.isophase.io.Damage;
import org.isophase.io.RawFrames;
import org.isophase.io.Units;

/** Makes an image with its levels and labels from OME's description of a group. */
record Multiscales(Path path, FormatContext context) {
  /** The member in which Isophase keeps what OME has no word for. */
  static final String OWN = "isophase";

  /**
   * The colours and the names of labels, which go along as they are, in fields with this prefix.
   */
  static final List<String> LABEL_MEMBERS = List.of("colors", "properties");

  static final String FIELD = "zarr.image-label.";

  /** The images of a store: itself, the series of bioformats2raw, or the fields of a plate. */
  static List<Store> images(Store store) throws IOException {
    Node ome = store.ome();
    if (ome.get("multiscales").exists() || store.array().exists()) {
      return List.of(store);
    }
    List<Store> images = new ArrayList<>(fields(store));
    for (Node well : ome.get("plate").get("wells").items()) {
      images.addAll(fields(store.child(well.get("path").text())));
    }
    if (images.isEmpty() && ome.get("bioformats2raw.layout").exists()) {
      for (Node series : store.child("OME").ome().get("series").items()) {
        images.add(store.child(series.text()));
      }
      for (boolean counted = images.isEmpty();
          counted && Files.isDirectory(store.folder().resolve("" + images.size())); ) {
        images.add(store.child("" + images.size()));
      }
    }
    if (images.isEmpty()) {
      throw new Damage(
          "it describes no image, and may not have been written to its end",
          "name the folder within it that holds an image, or write the store again");
    }
    return images;
  }

  private static List<Store> fields(Store well) throws IOException {
    return well.ome().get("well").get("images").items().stream()
        .map(field -> well.child(field.get("path").text()))
        .toList();
  }

  /** The image of a group, or of a bare array. */
  ZarrImage read(Store store) throws IOException {
    Node array = store.array();
    if (array.exists()) {
      context.warn(path, "it is a bare Zarr array, which has no voxel size");
      var bare = new ZarrArray(store, array);
      Inventory.check(bare, this::warn);
      return level(bare, bareAxes(store, array, bare), List.of(), Node.NONE, false);
    }
    if (Files.exists(store.folder().resolve("nifti")) || store.attributes().get("nifti").exists()) {
      warn(
          "the orientation in its NIfTI header is not followed, only the scale and translation of"
              + " its axes");
    }
    return complete(pyramid(store, store.ome().get("image-label").exists()));
  }

  /** Zarr 3 names the axes itself, and Xarray does so in an attribute. */
  private ArrayAxes bareAxes(Store store, Node description, ZarrArray array) throws IOException {
    Node names =
        description.get("dimension_names").exists()
            ? description.get("dimension_names")
            : store.attributes().get("_ARRAY_DIMENSIONS");
    List<String> words =
        names.items().stream().map(name -> name.text("").toLowerCase(Locale.ROOT)).toList();
    if (words.containsAll(List.of("x", "y"))
        && words.stream().filter(word -> !word.matches("[xyzt]|time")).count() < 2) {
      return ArrayAxes.of(names, array.rank());
    }
    ArrayAxes usual = ArrayAxes.of(Node.NONE, array.rank());
    if (array.rank() > 2 || !words.isEmpty()) {
      warn(
          "it does not say which of its axes are x and y, so they are taken to be "
              + ArrayAxes.USUAL.substring(ArrayAxes.USUAL.length() - array.rank()));
    }
    return usual;
  }

  /** A coarser level is used only if it lacks no more than emptiness in the finest can explain. */
  private ZarrImage complete(ZarrImage image) throws IOException {
    Inventory.Count finest = Inventory.check(image.array(), this::warn);
    List<LazyImage> levels = new ArrayList<>();
    for (LazyImage level : image.levels()) {
      ZarrArray array = ((ZarrImage) level).array();
      Inventory.Count count = Inventory.count(array);
      if (count.isComplete()
          || !finest.isComplete()
              && 2 * count.present() / count.expected() >= finest.present() / finest.expected()) {
        levels.add(level);
      } else {
        warn(
            String.format(
                Locale.ROOT,
                "its level %s lacks %.0f of its %.0f chunks, and is made again where needed",
                array.store().shown(""),
                count.expected() - count.present(),
                count.expected()));
      }
    }
    for (Map.Entry<String, LazyImage> entry : image.labels().entrySet()) {
      if (Inventory.count(((ZarrImage) entry.getValue()).array()).present() == 0) {
        warn("no chunk of its labels '" + entry.getKey() + "' is found");
      }
    }
    return image.with(List.copyOf(levels), image.labels());
  }

  private void warn(String message) {
    context.warn(path, message);
  }

  private ZarrImage pyramid(Store store, boolean isLabels) throws IOException {
    Node ome = store.ome();
    Node list = ome.get("multiscales");
    list.check(!list.items().isEmpty());
    Node image = list.items().getFirst();
    String version = ome.get("version").text(image.get("version").text("0.4"));
    if (!version.matches("0\\.[1-5](\\D.*)?")) {
      throw new Damage(
          "it is OME-Zarr " + version + ", which is not supported",
          "save it as version 0.4 or 0.5");
    }
    if (image.get("datasets").items().stream()
        .limit(1)
        .anyMatch(dataset -> !dataset.get("coordinateTransformations").exists())) {
      warn("it states no voxel size in the way of OME-Zarr 0.4, so it is read in pixels");
    }
    Node own = store.attributes().get(OWN);
    Map<String, String> fields = new HashMap<>();
    for (String member : LABEL_MEMBERS) {
      Node entries = ome.get("image-label").get(member);
      if (entries.value().isJsonArray()) {
        fields.put(FIELD + member, entries.value().toString());
      }
    }
    var said =
        new Metadata(
            isLabels ? Meaning.LABELS : Meaning.valueOf(own.get("meaning").text("INTENSITIES")),
            Omero.read(ome.get(Omero.MEMBER)),
            Optional.empty(),
            image.get("axes").items().stream()
                .anyMatch(
                    axis -> axis.get("name").text("").equals("z") && axis.get("unit").exists()),
            fields);
    List<ZarrImage> levels = new ArrayList<>();
    for (Node dataset : image.get("datasets").items()) {
      Store place = store.child(dataset.get("path").text());
      Node description = place.array();
      if (!description.exists() && !levels.isEmpty()) {
        context.warn(
            path, "its level " + place.shown("") + " is missing, and is made again where needed");
        continue;
      }
      Damage.unless(description.exists(), "its array " + place.shown("") + " is missing");
      var array = new ZarrArray(place, description);
      List<Node> steps =
          Stream.of(dataset, image)
              .flatMap(node -> node.get("coordinateTransformations").items().stream())
              .toList();
      ArrayAxes axes = ArrayAxes.of(image.get("axes"), array.rank());
      levels.add(level(array, axes, steps, own, isLabels).withMetadata(said));
    }
    image.get("datasets").check(!levels.isEmpty());
    ZarrImage finest = levels.getFirst();
    return finest.with(
        levels.stream()
            .filter(level -> isCoarser(level, finest))
            .map(LazyImage.class::cast)
            .toList(),
        isLabels ? Map.of() : labels(store.child("labels")));
  }

  /** A level must show the same field of view, which those of early versions do not say. */
  private static boolean isCoarser(ZarrImage level, ZarrImage finest) {
    LargeGrid grid = level.grid();
    LargeGrid fine = finest.grid();
    return grid.region().voxels() < fine.region().voxels()
        && grid.dimension() == fine.dimension()
        && level.kind().type() == finest.kind().type()
        && level.kind().frames() == finest.kind().frames()
        && level.kind().channelCount() == finest.kind().channelCount()
        && IntStream.range(0, grid.dimension())
            .allMatch(
                a ->
                    Math.abs(
                            grid.region().length(a)
                                - fine.region().length(a) * fine.spacing(a) / grid.spacing(a))
                        < 1.5);
  }

  private Map<String, LazyImage> labels(Store group) throws IOException {
    Map<String, LazyImage> labels = new TreeMap<>();
    for (Node name : group.ome().get("labels").items()) {
      Store store = group.child(name.text());
      if (store.ome().get("multiscales").exists()) {
        labels.put(name.text(), pyramid(store, true));
      } else {
        context.warn(path, "its labels '" + name.text() + "' are missing");
      }
    }
    return Collections.unmodifiableMap(labels);
  }

  private ZarrImage level(
      ZarrArray array, ArrayAxes axes, List<Node> steps, Node own, boolean isLabels) {
    AffineTransform place = AffineTransform.identity(array.rank());
    for (Node step : steps) {
      String type = step.get("type").text();
      if (!type.equals("identity")) {
        step.check(type.matches("scale|translation"));
        double[] numbers = step.get(type).numbers();
        step.get(type).check(numbers.length == array.rank());
        place =
            place.then(
                type.equals("scale")
                    ? AffineTransform.scaling(numbers)
                    : AffineTransform.translation(numbers));
      }
    }
    int n = array.length(axes.z()) > 1 || axes.z() >= 0 && own.get("volume").exists() ? 3 : 2;
    OptionalDouble unit = Units.millimetres(axes.units().get(axes.x()));
    double[] scale = new double[n];
    double[] origin = new double[n];
    for (int axis = 0; axis < n; axis++) {
      int stored = axes.space(axis);
      double millimetres = millimetres(axes.units().get(stored), unit, "xyz".charAt(axis));
      scale[axis] = place.linear(stored, stored) * millimetres;
      origin[axis] = place.offset()[stored] * millimetres;
      Damage.unless(scale[axis] != 0, "its voxels have the size 0");
    }
    var grid =
        new LargeGrid(
            Region.between(n, _ -> 0, axis -> array.length(axes.space(axis))),
            AffineTransform.scaling(scale)
                .then(AffineTransform.translation(origin))
                .then(axes.toLps(n, this::warn)));
    int time = axes.time();
    Image kind =
        Units.timed(
            kind(array, axes, own).withPhysical(unit.isPresent()),
            time < 0 ? 1 : place.linear(time, time) * Units.seconds(axes.units().get(time)));
    return new ZarrImage(path, array, axes, grid, kind, isLabels, List.of(), Map.of());
  }

  private double millimetres(String name, OptionalDouble ofX, char axis) {
    OptionalDouble own = Units.millimetres(name);
    if (own.isPresent() != ofX.isPresent()) {
      context.warn(
          path,
          "only one of its axes x and "
              + axis
              + " has a unit of length, and both are taken to have the same");
    } else if (own.isEmpty() && !name.matches("(pixels?)?")) {
      context.warn(path, "its unit '" + name + "' is not known, so lengths count as pixels");
    }
    return ofX.isEmpty() ? 1 : own.orElse(ofX.getAsDouble());
  }

  private static Image kind(ZarrArray array, ArrayAxes axes, Node own) {
    int channels = array.length(axes.channel());
    int frames = array.length(axes.time());
    RawFrames.checkCount((double) channels * frames, "planes");
    return Image.of(
        Grid.of(1, 1),
        channels == 1 ? Channels.GREY : Channels.valueOf(own.get("channels").text("MULTIPLE")),
        frames,
        Collections.nCopies(channels * frames, Samples.zeros(array.type(), 1)));
  }
}
