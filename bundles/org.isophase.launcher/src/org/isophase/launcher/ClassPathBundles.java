package org.isophase.launcher;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.connect.ConnectContent;
import org.osgi.framework.connect.ConnectModule;
import org.osgi.framework.connect.ModuleConnector;

/**
 * Hands Equinox the built-in bundles with the classes that the JVM already has, by OSGi Connect.
 * The JVM's start-up cache holds linked code only for its own class loaders. Any other bundle gets
 * a class loader from Equinox as usual.
 */
record ClassPathBundles(Path folder) implements ModuleConnector {
  static final String SCHEME = "built-in:";

  @Override
  public void initialize(@Nullable File storage, @Nullable Map<String, String> configuration) {}

  @Override
  public Optional<ConnectModule> connect(@Nullable String location) {
    if (location == null || !location.startsWith(SCHEME)) {
      return Optional.empty();
    }
    return Optional.of(new Jar(folder.resolve(location.substring(SCHEME.length())).toFile()));
  }

  @Override
  public Optional<BundleActivator> newBundleActivator() {
    return Optional.empty();
  }

  /** A jar, opened on first use and then for the life of the process. */
  private static final class Jar implements ConnectModule, ConnectContent {
    private final File file;
    private @Nullable ZipFile opened;

    Jar(File file) {
      this.file = file;
    }

    @Override
    public ConnectContent getContent() {
      return this;
    }

    @Override
    public Optional<Map<String, String>> getHeaders() {
      return Optional.empty();
    }

    @Override
    public Iterable<String> getEntries() {
      return zip().stream().map(ZipEntry::getName).toList();
    }

    @Override
    public Optional<ConnectEntry> getEntry(@Nullable String name) {
      ZipEntry entry = zip().getEntry(name);
      return entry == null ? Optional.empty() : Optional.of(new Entry(zip(), entry));
    }

    @Override
    public Optional<ClassLoader> getClassLoader() {
      return Optional.of(ClassLoader.getSystemClassLoader());
    }

    @Override
    public void open() {}

    @Override
    public void close() {}

    private synchronized ZipFile zip() {
      try {
        ZipFile zip = opened instanceof ZipFile known ? known : new ZipFile(file);
        opened = zip;
        return zip;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private record Entry(ZipFile zip, ZipEntry entry) implements ConnectContent.ConnectEntry {
    @Override
    public String getName() {
      return entry.getName();
    }

    @Override
    public long getContentLength() {
      return entry.getSize();
    }

    @Override
    public long getLastModified() {
      return 0;
    }

    @Override
    public InputStream getInputStream() throws IOException {
      return zip.getInputStream(entry);
    }
  }
}
