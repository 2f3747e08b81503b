package org.isophase.format.zarr.internal;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.isophase.io.Damage;

/** Compares the files of a store with what its metadata calls for, without opening a chunk. */
final class Inventory {
  /**
   * An array may leave out empty chunks, but one that is large and all but empty has a wrong shape.
   */
  private static final double LEAST_SHARE = 1e-3;

  private static final double MANY_VOXELS = 1 << 30;
  private static final double MANY_FILES = 1 << 18;

  /** What file managers leave in any folder that they have shown. */
  private static final Pattern LITTER = Pattern.compile("(.*/)?(\\.DS_Store|Thumbs\\.db|\\._.*)");

  /**
   * The files of an array.
   *
   * @param strangers those that are neither its chunks nor its metadata
   */
  record Count(long present, double expected, long strangers) {
    boolean isComplete() {
      return present >= expected;
    }
  }

  private Inventory() {}

  /** Lists folders only, which costs far less than asking for each chunk. */
  static Count count(ZarrArray array) throws IOException {
    long[] counts = new long[2];
    list(array, array.store().folder(), "", counts);
    return new Count(counts[0], array.fileCount(), counts[1]);
  }

  private static void list(ZarrArray array, Path folder, String prefix, long[] counts)
      throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        String key = prefix + entry.getFileName();
        if (array.isKey(key, true)) {
          counts[0]++;
        } else if (array.isKey(key, false) && Files.isDirectory(entry)) {
          list(array, entry, key + "/", counts);
        } else if (!isIncidental(key)) {
          counts[1]++;
        }
      }
    }
  }

  private static boolean isIncidental(String key) {
    return Store.MARKS.contains(key) || key.equals(".zmetadata") || LITTER.matcher(key).matches();
  }

  /** Warns of the chunks that an image lacks, and refuses one that its files do not bear out. */
  static Count check(ZarrArray array, Consumer<String> warnings) throws IOException {
    Count count = count(array);
    String pieces = array.isSharded() ? "shards" : "chunks";
    if (count.present == 0 && count.strangers > 0) {
      throw new Damage(
          "none of its " + pieces + " is found, though their folder holds files under other names",
          "check the separator of keys in its metadata, or export the store again");
    }
    if (count.present < LEAST_SHARE * count.expected
        && (array.voxels() > MANY_VOXELS || count.expected > MANY_FILES)) {
      throw new Damage(
          String.format(
              Locale.ROOT,
              "it claims %.3g voxels, and holds only %d of their %.0f %s",
              array.voxels(),
              count.present,
              count.expected,
              pieces),
          "check the shape in its metadata, or crop it to the part that holds data");
    }
    if (!count.isComplete()) {
      warnings.accept(
          String.format(
              Locale.ROOT,
              "%.0f of its %.0f %s are missing and read as the fill value; unless they were left"
                  + " out for being empty, copy the store again",
              count.expected - count.present,
              count.expected,
              pieces));
    }
    return count;
  }

  /**
   * Whether a store is one array, or one image with its levels and such labels as Isophase wrote.
   */
  static boolean holdsOnlyAnImage(Store store) throws IOException {
    if (store.array().exists()) {
      return count(new ZarrArray(store, store.array())).strangers == 0;
    }
    List<Node> images = store.ome().get("multiscales").items();
    if (images.size() != 1) {
      return false;
    }
    Set<Path> members = new HashSet<>();
    for (Node dataset : images.getFirst().get("datasets").items()) {
      members.add(store.child(dataset.get("path").text()).folder().normalize());
    }
    for (Node name : store.attributes().get(Multiscales.OWN).get("labels").items()) {
      members.add(store.child("labels").child(name.text()).folder().normalize());
    }
    return holdsOnly(members, store);
  }

  private static boolean holdsOnly(Set<Path> members, Store group) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(group.folder())) {
      for (Path entry : entries) {
        var child = new Store(group.root(), entry);
        boolean belongs =
            Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                ? members.contains(entry)
                    ? holdsOnlyAnImage(child)
                    : members.stream().anyMatch(member -> member.startsWith(entry))
                        && holdsOnly(members, child)
                : isIncidental(String.valueOf(entry.getFileName()));
        if (!belongs) {
          return false;
        }
      }
    }
    return true;
  }
}
