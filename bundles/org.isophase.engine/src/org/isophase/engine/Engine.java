package org.isophase.engine;

import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.CancellationException;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Registers images with the installed methods, judges the result, and reads and writes every
 * installed format. It keeps no state between calls, and serves any number of threads.
 *
 * {@snippet :
 * Engine engine = Engine.load();
 * Alignment found = engine.register(Task.of(engine.read(fixed), engine.read(moving)));
 * if (found.verdict().isAligned()) {
 *   engine.write(found.registered(), output);
 * }
 * }
 */
@ProviderType
public interface Engine {
  /**
   * The engine with the methods and formats on the class path. In OSGi, take the service instead,
   * which follows the registry.
   */
  static Engine load() {
    return ServiceLoader.load(Engine.class, Engine.class.getClassLoader())
        .findFirst()
        .orElseThrow();
  }

  /** The product's version. */
  static String version() {
    return "0.1.0";
  }

  /** The installed methods, ordered by id. */
  List<MethodDescription> methods();

  /** The installed formats, for everything beyond {@link #read} and {@link #write}. */
  Formats formats();

  /**
   * Reads an image from a file or a DICOM folder, on all cores. Warnings go to the system's log.
   */
  Image read(Path file) throws InputException;

  /**
   * Writes an image in the format that the ending names. It replaces a file only once it is whole.
   */
  void write(Image image, Path file) throws InputException;

  /**
   * Writes a transform likewise. A field is written as an image of offsets if the ending asks for
   * one.
   */
  void write(Transform fixedToMoving, Path file) throws InputException;

  /** Registers on all cores. */
  Alignment register(Task task) throws InputException;

  /**
   * Registers with a monitor's threads, and tells it of progress and warnings. A poor match is no
   * error: see the result's verdict.
   *
   * @throws CancellationException if the monitor's work is cancelled
   * @throws MethodFailure if a method threw, or returned what cannot be an answer
   */
  Alignment register(Task task, Monitor monitor) throws InputException;

  /**
   * Passes the verdict on the task's initial transform as it stands, such as one that was composed
   * of others. No method runs. It must be a field if the task's model is deformable.
   *
   * @param known what the transform's maker has found; its doubts are kept
   */
  Alignment judge(Task task, Evidence known, Monitor monitor) throws InputException;

  /**
   * Checks a procedure against the installed methods, before any image is read. The plan serves
   * loops that prepare each image once and register it many times.
   */
  Plan plan(Procedure procedure) throws InputException;
}
