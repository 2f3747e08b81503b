package org.isophase.format.zarr.internal;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.metadata.Meaning;

/**
 * The descriptions of an image's group and arrays, as they are written.
 *
 * @param sharded version 0.5 on Zarr 3, rather than 0.4 on Zarr 2
 */
record StoreMetadata(LazyImage image, boolean sharded) {
  private static final Gson GSON = new GsonBuilder().setPrettyPrinting().serializeNulls().create();

  /** Lengths are written in the unit that microscopy's programs expect. */
  private static final double MICROMETRES = 1000;

  private static final String ARRAY_2 =
      """
      {"zarr_format": 2, "shape": %s, "chunks": %s, "dtype": "%s", "order": "C", "fill_value": 0,
       "filters": null, "dimension_separator": "/",
       "compressor": {"id": "blosc", "cname": "lz4", "clevel": 5, "shuffle": 1, "blocksize": 0}}
      """;

  private static final String ARRAY_3 =
      """
      {"zarr_format": 3, "node_type": "array", "shape": %s, "data_type": "%s", "fill_value": 0,
       "dimension_names": %s, "attributes": {},
       "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": %s}},
       "chunk_key_encoding": {"name": "default", "configuration": {"separator": "/"}},
       "codecs": [{"name": "sharding_indexed", "configuration": {"chunk_shape": %s,
         "codecs": [{"name": "bytes", "configuration": {"endian": "little"}},
                    {"name": "blosc", "configuration": {"cname": "lz4", "clevel": 5,
                     "shuffle": "shuffle", "typesize": %s, "blocksize": 0}}],
         "index_codecs": [{"name": "bytes", "configuration": {"endian": "little"}},
                          {"name": "crc32c"}],
         "index_location": "end"}}]}
      """;

  /** The axes that the image has, slowest first. */
  List<String> names() {
    Image kind = image.kind();
    String letters =
        (kind.frames() > 1 ? "t" : "")
            + (kind.channelCount() > 1 ? "c" : "")
            + (image.grid().dimension() > 2 ? "z" : "")
            + "yx";
    return List.of(letters.split(""));
  }

  ArrayAxes axes() {
    return ArrayAxes.of(new Node("axes", GSON.toJsonTree(names())), names().size());
  }

  /** The description of a level's array. */
  JsonElement array(Region level, int[] chunk, int[] shard) {
    PixelType type = image.kind().type();
    String shape = lengths(image.kind().frames(), image.kind().channelCount(), level.lengths());
    return JsonParser.parseString(
        sharded
            ? String.format(
                Locale.ROOT,
                ARRAY_3,
                shape,
                type,
                GSON.toJson(names()),
                lengths(1, 1, shard),
                lengths(1, 1, chunk),
                type.bytes())
            : String.format(Locale.ROOT, ARRAY_2, shape, lengths(1, 1, chunk), Dtype.code(type)));
  }

  void writeArray(Path folder, JsonElement array) throws IOException {
    write(folder.resolve(sharded ? Store.METADATA : Store.ARRAY), array);
  }

  /** Writes the group that lists the labels. */
  void writeLabels(Path folder) throws IOException {
    JsonObject ome = new JsonObject();
    ome.add("labels", GSON.toJsonTree(List.copyOf(image.labels().keySet())));
    writeGroup(folder, ome, new JsonObject());
  }

  /** Writes the image's own group, which makes the store a finished one. */
  void writeImage(Path folder, List<LargeGrid> levels) throws IOException {
    JsonArray datasets = new JsonArray();
    for (LargeGrid level : levels) {
      JsonObject dataset = new JsonObject();
      dataset.addProperty("path", Integer.toString(datasets.size()));
      dataset.add("coordinateTransformations", placement(level.indexToPhysical()));
      datasets.add(dataset);
    }
    JsonObject pyramid = versioned();
    pyramid.addProperty("name", "");
    pyramid.add("axes", GSON.toJsonTree(names().stream().map(this::axis).toList()));
    pyramid.add("datasets", datasets);
    pyramid.addProperty("type", image.isLabels() ? "nearest" : "mean");
    JsonObject ome = new JsonObject();
    ome.add("multiscales", GSON.toJsonTree(List.of(pyramid)));
    if (image.kind().meaning() == Meaning.LABELS) {
      JsonObject label = versioned();
      for (String member : Multiscales.LABEL_MEMBERS) {
        image
            .kind()
            .field(Multiscales.FIELD + member)
            .ifPresent(list -> label.add(member, JsonParser.parseString(list)));
      }
      ome.add("image-label", label);
    }
    if (!image.kind().looks().isEmpty()) {
      ome.add(Omero.MEMBER, Omero.describe(image.kind()));
    }
    JsonObject own = new JsonObject();
    if (image.kind().meaning().turns()) {
      own.addProperty("meaning", image.kind().meaning().name());
    }
    if (image.kind().channels() != Channels.GREY && image.kind().channels() != Channels.MULTIPLE) {
      own.addProperty("channels", image.kind().channels().name());
    }
    if (image.grid().dimension() == 3 && image.grid().region().length(2) == 1) {
      own.addProperty("volume", true);
    }
    if (!image.labels().isEmpty()) {
      own.add("labels", GSON.toJsonTree(List.copyOf(image.labels().keySet())));
    }
    writeGroup(folder, ome, own);
  }

  /** Version 0.4 names itself in each part, and 0.5 once for all. */
  private JsonObject versioned() {
    JsonObject part = new JsonObject();
    if (!sharded) {
      part.addProperty("version", "0.4");
    }
    return part;
  }

  private void writeGroup(Path folder, JsonObject ome, JsonObject own) throws IOException {
    JsonObject group = new JsonObject();
    group.addProperty("zarr_format", sharded ? 3 : 2);
    JsonObject attributes = sharded ? new JsonObject() : ome;
    if (!own.isEmpty()) {
      attributes.add(Multiscales.OWN, own);
    }
    if (sharded) {
      ome.addProperty("version", "0.5");
      attributes.add("ome", ome);
      group.addProperty("node_type", "group");
      group.add("attributes", attributes);
      write(folder.resolve(Store.METADATA), group);
    } else {
      write(folder.resolve(Store.GROUP), group);
      write(folder.resolve(Store.ATTRIBUTES), attributes);
    }
  }

  private JsonObject axis(String name) {
    JsonObject axis = new JsonObject();
    axis.addProperty("name", name);
    axis.addProperty("type", name.equals("t") ? "time" : name.equals("c") ? "channel" : "space");
    if (name.equals("t") || !name.equals("c") && image.kind().isPhysical()) {
      axis.addProperty("unit", name.equals("t") ? "second" : "micrometer");
    }
    return axis;
  }

  private JsonElement placement(AffineTransform place) {
    double unit = image.kind().isPhysical() ? MICROMETRES : 1;
    double[] scale =
        inOrder(image.kind().frameSeconds(), 1, axis -> unit * place.linear(axis, axis));
    double[] origin = inOrder(0, 0, axis -> unit * place.offset()[axis]);
    return JsonParser.parseString(
        String.format(
            Locale.ROOT,
            "[{\"type\": \"scale\", \"scale\": %s}, {\"type\": \"translation\", \"translation\":"
                + " %s}]",
            Arrays.toString(scale),
            Arrays.toString(origin)));
  }

  private String lengths(int frames, int channels, int[] space) {
    return Arrays.toString(
        Arrays.stream(inOrder(frames, channels, axis -> space[axis]))
            .mapToInt(length -> (int) length)
            .toArray());
  }

  /** A number for each axis, without the last digits that a change of unit has spoilt. */
  private double[] inOrder(double time, double channel, IntToDoubleFunction space) {
    return names().stream()
        .mapToDouble(
            name ->
                name.equals("t")
                    ? time
                    : name.equals("c") ? channel : space.applyAsDouble("xyz".indexOf(name)))
        .map(number -> new BigDecimal(number).round(new MathContext(15)).doubleValue())
        .toArray();
  }

  private static void write(Path file, JsonElement json) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, GSON.toJson(json) + "\n");
  }
}
