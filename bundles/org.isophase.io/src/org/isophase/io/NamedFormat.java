package org.isophase.io;

import java.util.List;
import org.isophase.api.format.FileFormat;

/** A format whose name, ids and endings are given once, when it is made. */
public abstract class NamedFormat implements FileFormat {
  private final String name;
  private final List<String> ids;
  private final List<String> extensions;

  /** A format with the {@linkplain FileFormat#ids usual ids}. */
  protected NamedFormat(String name, String... extensions) {
    this(name, List.of(), extensions);
  }

  /** A format with ids of its own. */
  protected NamedFormat(String name, List<String> ids, String... extensions) {
    this.name = name;
    this.ids = ids;
    this.extensions = List.of(extensions);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> ids() {
    return ids.isEmpty() ? FileFormat.super.ids() : ids;
  }

  @Override
  public List<String> extensions() {
    return extensions;
  }
}
