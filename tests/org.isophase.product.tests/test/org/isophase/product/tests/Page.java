package org.isophase.product.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual. */
record Page(Path file, String text) {
  static final Path README = Run.CHECKOUT.resolve("README.md");
  static final Path DOCS = Run.CHECKOUT.resolve("docs");

  private static final Pattern EXAMPLE =
      Pattern.compile("(?sm)^```(sh|python)\\n(.*?)^```\\n(?:```text\\n(.*?)^```)?");
  private static final Pattern LINK = Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

  /** A block of code, and those lines of its output that the page shows. */
  record Example(String language, String code, String shown) {}

  /** A link within the checkout. The anchor is empty if it names no heading. */
  record Link(Path target, String anchor) {}

  static List<Page> all() throws IOException {
    return Stream.concat(
            Stream.of(README, Run.CHECKOUT.resolve("CHANGELOG.md")),
            Scans.names(DOCS).stream().filter(name -> name.endsWith(".md")).map(DOCS::resolve))
        .map(Page::of)
        .toList();
  }

  static Page of(Path file) {
    try {
      return new Page(file, Files.readString(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String name() {
    return file.getFileName().toString();
  }

  List<Example> examples() {
    return EXAMPLE
        .matcher(text)
        .results()
        .map(
            block ->
                new Example(block.group(1), block.group(2), Objects.toString(block.group(3), "")))
        .toList();
  }

  List<Link> links() {
    return LINK.matcher(text)
        .results()
        .map(
            link ->
                new Link(
                    link.group(1).isEmpty() ? file : file.resolveSibling(link.group(1)).normalize(),
                    Objects.toString(link.group(2), "")))
        .toList();
  }

  /** The headings, spelled as GitHub spells them in links. */
  List<String> anchors() {
    return HEADING
        .matcher(text.replaceAll("(?sm)^```.*?^```", ""))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-'))
        .toList();
  }
}
