package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.metadata.ChannelLook;

/** The QPTIFF of Akoya's and PerkinElmer's scanners, which has a page for each dye. */
final class Akoya {
  private static final Pattern NAME = Pattern.compile("<Name>([^<]*+)");
  private static final Pattern MARKER = Pattern.compile("<Biomarker>\\s*+(?:<Name>)?+([^<]++)");
  private static final Pattern COLOUR = Pattern.compile("<Color>(\\d{1,3}),(\\d{1,3}),(\\d{1,3})<");

  private Akoya() {}

  static Optional<Contents> read(Source source) throws IOException {
    if (source.description(text -> text.contains("<PerkinElmer-QPI-ImageDescription")).isEmpty()) {
      return Optional.empty();
    }
    List<ChannelLook> looks = new ArrayList<>();
    for (int page : source.pages()) {
      String text = String.join("", source.file().page(page).descriptions());
      Matcher colour = COLOUR.matcher(text);
      looks.add(
          new ChannelLook(
              Stream.of(MARKER, NAME)
                  .flatMap(pattern -> pattern.matcher(text).results())
                  .map(found -> found.group(1).strip())
                  .findFirst()
                  .orElse(""),
              colour.find()
                  ? OptionalInt.of(
                      IntStream.of(1, 2, 3)
                          .map(i -> Integer.parseInt(colour.group(i)) & 255)
                          .reduce(0, (a, b) -> a << 8 | b))
                  : OptionalInt.empty(),
              Optional.empty()));
    }
    return Optional.of(
        Contents.of(
            source, new PageOrder("C", looks.size()), source.resolution().withLooks(looks)));
  }
}
