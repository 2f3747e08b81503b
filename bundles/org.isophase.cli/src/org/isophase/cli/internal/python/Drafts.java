package org.isophase.cli.internal.python;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.Formats;
import org.isophase.results.Output;
import org.isophase.results.job.JobContext;
import org.jspecify.annotations.NonNull;

/**
 * Result folders that only Python will read. Their images have the usual names, but are stored as
 * arrays, so that nothing is compressed until the user saves the result.
 */
final class Drafts {
  /** The endings that jobs choose for their images, and that mean compression. */
  private static final List<String> PACKED = List.of(".nii.gz", ".png");

  private Drafts() {}

  /** The engine for a job whose output is a draft. */
  static Engine engine(Engine engine) {
    Formats formats =
        changing(
            Formats.class,
            engine.formats(),
            "imageWriter",
            writer ->
                writer instanceof ImageFormat format
                        && !Collections.disjoint(PACKED, format.extensions())
                    ? ArrayFormat.FORMAT
                    : writer);
    return changing(Engine.class, engine, "formats", _ -> formats);
  }

  /** Stores a folder, which may be a draft, as an ordinary result folder. */
  static void save(Path draft, Path folder, List<Path> inputs, JobContext context)
      throws InputException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(draft)) {
      files = all.filter(Files::isRegularFile).sorted().toList();
    } catch (IOException e) {
      throw InputException.reading(draft, e);
    }
    List<String> names =
        files.stream()
            .map(file -> draft.relativize(file).toString().replaceFirst("/.*", "/"))
            .distinct()
            .toList();
    List<Path> kept = context.formats().knownParts(inputs);
    try (Output output = Output.folder(folder, names, kept, context)) {
      for (int i = 0; i < files.size(); i++) {
        Path source = files.get(i);
        context.monitor().progress((double) i / files.size(), "writing");
        output.write(draft.relativize(source).toString(), file -> copy(source, file, context));
      }
      output.commit();
    }
  }

  private static void copy(Path source, Path file, JobContext context)
      throws IOException, InputException {
    if (ArrayFormat.FORMAT.holds(source)) {
      ImageFormat format = context.formats().imageWriter(file, Optional.empty());
      format.write(context.read(source).image(), file, context.formatContext());
    } else {
      Files.copy(source, file);
    }
  }

  /** A service that differs from another only in what one of its methods returns. */
  private static <S extends @NonNull Object> S changing(
      Class<S> type, S service, String name, UnaryOperator<Object> change) {
    InvocationHandler handler =
        (_, method, arguments) -> {
          try {
            return method.getName().equals(name)
                ? change.apply(Objects.requireNonNull(method.invoke(service, arguments)))
                : method.invoke(service, arguments);
          } catch (InvocationTargetException e) {
            throw Objects.requireNonNull(e.getCause());
          }
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
