package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The stacks of Olympus's analySIS and cellSens, whose axes are listed as in an INI file. */
final class OlympusSis {
  private static final Pattern SECTION = Pattern.compile("\\[Dimension]([^\\[]*+)");
  private static final Pattern AXIS = Pattern.compile("(?m)^(Band|Z|Time)=(\\d{1,6})");

  private OlympusSis() {}

  static Optional<Contents> read(Source source) throws IOException {
    Matcher section = SECTION.matcher(source.tags().text(TiffTag.OLYMPUS_INI));
    if (!section.find()) {
      return Optional.empty();
    }
    List<MatchResult> listed = AXIS.matcher(section.group(1)).results().toList().reversed();
    var axes =
        new PageOrder(
            listed.stream()
                .map(axis -> axis.group(1).substring(0, 1).replace('B', 'C'))
                .collect(Collectors.joining()),
            listed.stream()
                .mapToInt(axis -> Math.max(1, Integer.parseInt(axis.group(2))))
                .toArray());
    return axes.count() == source.pages().size()
        ? Optional.of(Contents.of(source, axes, source.resolution()))
        : Optional.empty();
  }
}
