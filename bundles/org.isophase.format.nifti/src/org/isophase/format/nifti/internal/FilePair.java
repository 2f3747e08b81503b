package org.isophase.format.nifti.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The header file and the data file; one and the same for a {@code .nii}. */
record FilePair(Path header, Path data) {
  private static final Pattern PAIRED =
      Pattern.compile("(.*)\\.(hdr|img)(\\.gz)?", Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  /** From either name. A partner that exists is taken in any letter case, compressed or not. */
  static FilePair of(Path file) {
    Matcher name = PAIRED.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return new FilePair(file, file);
    }
    boolean isHeader = name.group(2).equalsIgnoreCase("hdr");
    String ending = isHeader ? ".img" : ".hdr";
    String gz = Objects.requireNonNullElse(name.group(3), "");
    Path partner =
        Stream.of(ending + gz, ending, ending + ".gz")
            .flatMap(end -> Stream.of(end, end.toUpperCase(Locale.ROOT)))
            .map(end -> file.resolveSibling(name.group(1) + end))
            .filter(Files::exists)
            .findFirst()
            .orElse(file.resolveSibling(name.group(1) + ending + gz));
    return isHeader ? new FilePair(file, partner) : new FilePair(partner, file);
  }

  boolean isSingle() {
    return header.equals(data);
  }
}
