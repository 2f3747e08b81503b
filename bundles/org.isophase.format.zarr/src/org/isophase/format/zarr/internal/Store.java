package org.isophase.format.zarr.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.io.Damage;

/**
 * A group or an array in a store on a file system. Every file is reached through here, so that none
 * outside the store is read.
 *
 * @param root the real path of the folder that the user named
 */
record Store(Path root, Path folder) {
  static final String METADATA = "zarr.json";
  static final String GROUP = ".zgroup";
  static final String ATTRIBUTES = ".zattrs";
  static final String ARRAY = ".zarray";
  static final List<String> MARKS = List.of(METADATA, GROUP, ATTRIBUTES, ARRAY);

  /** The colours of a million labels take less. */
  private static final int MOST_METADATA_BYTES = 64 << 20;

  static Store at(Path folder) throws IOException {
    Path real = folder.toRealPath();
    return new Store(real, real);
  }

  /** The group or array at a path from the metadata. */
  Store child(String path) {
    Damage.unless(
        !path.startsWith("/")
            && !path.matches("(?s).*[\\\\:\0].*")
            && !List.of(path.split("/")).contains(".."),
        "its path '" + path + "' leads out of the store");
    return new Store(root, folder.resolve(path));
  }

  /** The file under a key; empty if there is none. */
  Optional<Path> file(String key) throws IOException {
    Path file = folder.resolve(key);
    Path real;
    try {
      real = file.toRealPath();
    } catch (NoSuchFileException _) {
      for (Path part = file; !part.equals(root); part = part.getParent()) {
        Damage.unless(
            Files.exists(part) || !Files.isSymbolicLink(part),
            shown(key) + " is behind a link that leads nowhere");
      }
      return Optional.empty();
    }
    if (!real.startsWith(root)) {
      throw new Damage(
          shown(key) + " is a link that leads out of the store",
          "copy the store with the files in place of its links");
    }
    Damage.unless(Files.isRegularFile(real), shown(key) + " is not an ordinary file");
    return Optional.of(real);
  }

  /** What messages call a key. */
  String shown(String key) {
    return root.relativize(folder.resolve(key)).toString();
  }

  Node json(String key) throws IOException {
    if (!(file(key).orElse(null) instanceof Path file)) {
      return Node.NONE;
    }
    Damage.unless(Files.size(file) <= MOST_METADATA_BYTES, shown(key) + " is absurdly long");
    return Node.parse(shown(key), new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
  }

  /** The user's attributes, of either version of Zarr. */
  Node attributes() throws IOException {
    Node metadata = json(METADATA);
    return metadata.exists() ? metadata.get("attributes") : json(ATTRIBUTES);
  }

  /** OME's attributes, which version 0.5 keeps apart. */
  Node ome() throws IOException {
    Node attributes = attributes();
    return attributes.get("ome").exists() ? attributes.get("ome") : attributes;
  }

  /** An array's description; missing if this is no array. */
  Node array() throws IOException {
    Node metadata = json(METADATA);
    return metadata.get("node_type").text("").equals("array") ? metadata : json(ARRAY);
  }
}
