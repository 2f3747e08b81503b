package org.isophase.jobs;

import java.util.function.Consumer;
import org.isophase.api.Monitor;
import org.isophase.api.format.FormatContext;
import org.isophase.tensor.Workers;

/**
 * What a job runs with: the installed services, its threads and progress, and where warnings go.
 */
public record Session(
    Methods methods, Formats formats, Monitor monitor, Consumer<String> warnings) {
  /** What to tell the user when memory has run out. */
  public static String lackOfMemory() {
    return "the images need more than the "
        + (Runtime.getRuntime().maxMemory() >> 20)
        + " MB that Java may use; allow more with ISOPHASE_JAVA_OPTS=-Xmx<size>";
  }

  /** The threads for parallel loops. */
  public Workers workers() {
    return monitor.workers();
  }

  /** What formats are handed. */
  public FormatContext formatContext() {
    return new FormatContext(workers(), warnings);
  }

  /** This session with its warnings going elsewhere. */
  public Session warning(Consumer<String> listener) {
    return new Session(methods, formats, monitor, listener);
  }

  /** This session with another monitor. */
  public Session monitoredBy(Monitor other) {
    return new Session(methods, formats, other, warnings);
  }
}
