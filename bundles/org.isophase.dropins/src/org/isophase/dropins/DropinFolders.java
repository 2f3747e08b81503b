package org.isophase.dropins;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.isophase.api.format.InputException;

/** The folders from which third-party bundles load. */
public record DropinFolders(List<Path> folders) {
  private static final String VARIABLE = "ISOPHASE_DROPINS";

  /** The user's own folder, if the environment names one, and then the installation's. */
  public static DropinFolders standard() {
    Path installed = Path.of(System.getProperty("isophase.home", ""), "dropins");
    String own = System.getenv(VARIABLE);
    return new DropinFolders(
        own == null || own.isEmpty()
            ? List.of(installed)
            : List.of(Path.of(own).toAbsolutePath(), installed));
  }

  /** The jars, by folder and then by name. A named folder that cannot be listed is a problem. */
  public List<Path> jars(Consumer<String> problems) {
    Set<Path> jars = new LinkedHashSet<>();
    for (Path folder : folders) {
      String[] names = folder.toFile().list();
      if (names == null) {
        if (!folder.equals(folders.getLast())) {
          problems.accept(folder + ": it is no folder that you may read; check " + VARIABLE);
        }
        continue;
      }
      Arrays.sort(names);
      for (String name : names) {
        // macOS leaves hidden companions of files on foreign disks.
        if (name.toLowerCase(Locale.ROOT).endsWith(".jar") && !name.startsWith(".")) {
          jars.add(folder.resolve(name).normalize());
        }
      }
    }
    return List.copyOf(jars);
  }

  /** Copies a jar to where later starts find it, and returns the copy. */
  Path keep(Path jar) throws InputException {
    Path folder = folders.getFirst();
    Path copy = folder.resolve(String.valueOf(jar.getFileName())).normalize();
    Path part = folder.resolve("." + UUID.randomUUID());
    try {
      if (Files.exists(copy)) {
        if (Files.mismatch(jar, copy) < 0) {
          return copy;
        }
        throw new InputException(
            copy, "another file has this name", "remove it first, or rename the new one");
      }
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return Files.move(Files.copy(jar, part), copy, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException _) {
      part.toFile().delete();
      throw new InputException(
          jar,
          "it cannot be copied into " + folder,
          "check the file, or let " + VARIABLE + " name a folder that you may write to");
    }
  }
}
