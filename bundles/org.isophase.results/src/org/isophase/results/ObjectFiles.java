package org.isophase.results;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Values that processes of one version hand each other through files, by Java's serialisation. */
public final class ObjectFiles {
  /** The only classes that a file may name: ours, and immutable lists of them. */
  private static final String OURS =
      "org.isophase.**;java.lang.Enum;java.lang.String;java.util.CollSer;"
          + "java.util.ImmutableCollections*;java.lang.Object;!*";

  private ObjectFiles() {}

  /** Writes a file that appears only once it is whole. */
  public static void write(Path file, Object value) throws IOException {
    Path part = Files.createDirectories(file.getParent()).resolve(UUID.randomUUID() + ".part");
    try (var out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(part)))) {
      out.writeObject(value);
    }
    Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Reads a value whose classes are known to the bundles of some owners. */
  public static Object read(Path file, List<Class<?>> owners) throws IOException {
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file));
        var in =
            new ObjectInputStream(bytes) {
              @Override
              protected Class<?> resolveClass(@Nullable ObjectStreamClass type)
                  throws IOException, ClassNotFoundException {
                String name = Objects.requireNonNull(type).getName();
                for (Class<?> owner : owners) {
                  if (owner.getResource("/" + name.replace('.', '/') + ".class") != null) {
                    return Class.forName(name, false, owner.getClassLoader());
                  }
                }
                return super.resolveClass(type);
              }
            }) {
      in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(OURS));
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("another version of Isophase wrote it", e);
    }
  }
}
