package org.isophase.api.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.osgi.annotation.versioning.ConsumerType;

/** What every format tells about itself. A format keeps no state between calls. */
@ConsumerType
public interface FileFormat {
  /** The most bytes that {@link #recognises} is shown. */
  int HEAD_BYTES = 4096;

  /** The name for messages, such as {@code NIfTI}. */
  String name();

  /**
   * What users type to choose the format, in lower case. By default, its name and its first ending.
   */
  default List<String> ids() {
    return List.of(
        name().toLowerCase(Locale.ROOT).replace(' ', '-'),
        extensions().getFirst().replaceAll("^\\.|\\..*", ""));
  }

  /**
   * The endings of its files in lower case, such as {@code .nii.gz}. The first is preferred for
   * results.
   */
  List<String> extensions();

  /**
   * Whether a file's content is of this format. A file that no format recognises goes to the one
   * whose extension it has.
   *
   * @param head the file's first bytes, up to {@link #HEAD_BYTES}
   */
  boolean recognises(Path file, byte[] head);

  /**
   * The files that make up what the user names by this one, such as both of a header and data pair.
   * They need not exist.
   */
  default List<Path> parts(Path file) {
    return List.of(file);
  }
}
