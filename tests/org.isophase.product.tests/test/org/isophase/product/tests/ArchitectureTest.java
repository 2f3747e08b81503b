package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the bundles to their floors, to what they may export, and to what they may name. */
class ArchitectureTest {
  private static final String PREFIX = "org.isophase.";
  private static final Path BUNDLES = Run.CHECKOUT.resolve("bundles");

  /** From the ground up. */
  private static final List<String> FLOORS =
      List.of(
          "tensor",
          "image|fft|wavelet",
          "api|io|testkit",
          "registration",
          "method\\..*|format\\..*|verdict",
          "engine",
          "results|report|assembly",
          "job\\..*",
          "launcher|cli|workbench|dropins");

  /**
   * The bundles that a third party could have written: each offers services, and knows no sibling.
   */
  private static final String PROVIDER = "(method|format|job)\\..*|verdict";

  private static final Pattern TEXT = Pattern.compile("\"(?:[^\"\\\\\\n]|\\\\.)*+\"");
  private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z][a-z-]+");

  /** One of our packages, in an import or in a class's full name. */
  private static final Pattern NAMED_PACKAGE =
      Pattern.compile("org\\.isophase\\.([a-z][a-z0-9.]*)\\.[A-Z][a-z]");

  static Stream<String> bundles() throws IOException {
    return Scans.names(BUNDLES).stream()
        .filter(name -> name.startsWith(PREFIX))
        .map(name -> name.substring(PREFIX.length()));
  }

  /** The packages that are exported to everyone. */
  private static final Set<String> API = new TreeSet<>();

  /** Our own flags, as the manual shows them. A remedy may well name those of another program. */
  private static final Set<String> FLAGS = new TreeSet<>();

  @BeforeAll
  static void readManifestsAndManual() throws IOException {
    for (String bundle : bundles().toList()) {
      entries(bundle, "Export-Package").stream()
          .filter(exported -> !exported.group(2).matches(".*x-(friends|internal).*"))
          .forEach(exported -> API.add(exported.group(1)));
    }
    Pattern shown = Pattern.compile("`(--[a-z][a-z-]+)");
    Page.all()
        .forEach(
            page -> shown.matcher(page.text()).results().forEach(flag -> FLAGS.add(flag.group(1))));
    assertTrue(API.contains("registration.metric") && FLAGS.contains("--force"));
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void usesOnlyLowerFloors(String bundle) throws IOException {
    for (MatchResult used : entries(bundle, "Import-Package", "Require-Bundle")) {
      String name = used.group(1);
      assertTrue(floor(name) <= floor(bundle), "it uses " + name);
      if (bundle.matches(PROVIDER)) {
        assertTrue(floor(name) < floor(bundle), "it uses its sibling " + name);
        assertTrue(API.contains(name), "a third party could not use " + name);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void exportsNothingInternal(String bundle) throws IOException {
    for (MatchResult exported : entries(bundle, "Export-Package")) {
      assertFalse(exported.group(1).contains(".internal"), "it exports " + exported.group(1));
      assertFalse(bundle.matches("(method|format|job)\\..*"), "services are found in the registry");
    }
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void exportedInterfacesSayWhoImplementsThem(String bundle) throws IOException {
    for (Path file : sources(bundle)) {
      String text = Files.readString(file);
      assertFalse(
          API.contains(packageOf(text))
              && text.contains("\npublic interface")
              && !text.matches("(?s).*\n@(Provider|Consumer)Type\n.*"),
          file.getFileName() + " is neither a provider's nor a consumer's type");
    }
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void onlyFrontEndsNameFlags(String bundle) throws IOException {
    for (Path file : floor(bundle) < FLOORS.size() - 1 ? sources(bundle) : List.<Path>of()) {
      assertEquals(
          List.of(),
          TEXT.matcher(Files.readString(file))
              .results()
              .map(MatchResult::group)
              .filter(ArchitectureTest::tellsOfTheCommand)
              .toList(),
          file.toString());
    }
  }

  /** The shorthands for SWT that the views share are held to the same rule. */
  @Test
  void ourViewsUseOnlyWhatIsExported() throws IOException {
    Set<String> held = Set.of("workbench.internal.views", "workbench.internal.widgets");
    Set<String> used = new TreeSet<>();
    for (Path file : sources("workbench")) {
      String text = Files.readString(file);
      if (held.contains(packageOf(text))) {
        NAMED_PACKAGE.matcher(text).results().forEach(match -> used.add(match.group(1)));
      }
    }
    assertTrue(used.contains("workbench"), "the imports were not found");
    used.removeAll(API);
    used.removeAll(held);
    assertEquals(Set.of(), used, "a third party could not use these");

    // The one part without a tab is the slices, which the exported package describes.
    String model = Files.readString(BUNDLES.resolve(PREFIX + "workbench/Application.e4xmi"));
    assertEquals(
        List.of("viewer.ViewerPart"),
        Pattern.compile("/org\\.isophase\\.workbench\\.internal\\.([\\w.]+)")
            .matcher(model)
            .results()
            .map(match -> match.group(1))
            .filter(part -> !part.startsWith("views."))
            .toList());
  }

  @Test
  void packagesFormNoCircle() throws IOException {
    Map<String, Set<String>> uses = new TreeMap<>();
    Pattern imported =
        Pattern.compile("(?m)^import (?:static )?org\\.isophase\\.([a-z][a-z0-9.]*)\\.[A-Z]");
    for (String bundle : bundles().toList()) {
      for (Path file : sources(bundle)) {
        String text = Files.readString(file);
        Set<String> used = uses.computeIfAbsent(packageOf(text), _ -> new TreeSet<>());
        imported.matcher(text).results().forEach(match -> used.add(match.group(1)));
        used.remove(packageOf(text));
      }
    }
    assertTrue(uses.get("engine.internal").contains("engine"), "the imports were not found");
    // Whatever is left once the leaves and the roots have been taken off lies on a circle.
    boolean shrunk = true;
    while (shrunk) {
      shrunk =
          uses.keySet()
              .removeIf(
                  name ->
                      Collections.disjoint(uses.get(name), uses.keySet())
                          || uses.values().stream().noneMatch(used -> used.contains(name)));
    }
    assertEquals(Set.of(), uses.keySet());
  }

  @Test
  void noTwoClassesShareAName() throws IOException {
    Set<String> seen = new TreeSet<>();
    Set<String> twice = new TreeSet<>();
    for (String bundle : bundles().toList()) {
      sources(bundle).stream()
          .map(file -> String.valueOf(file.getFileName()))
          .filter(name -> !seen.add(name))
          .forEach(twice::add);
    }
    assertEquals(Set.of("package-info.java"), twice);
  }

  private static boolean tellsOfTheCommand(String text) {
    return text.contains("ISOPHASE_JAVA_OPTS")
        || text.contains("'isophase ")
        || FLAG.matcher(text).results().anyMatch(flag -> FLAGS.contains(flag.group()));
  }

  private static int floor(String name) {
    return IntStream.range(0, FLOORS.size())
        .filter(floor -> name.matches("(" + FLOORS.get(floor) + ")(\\..*)?"))
        .findFirst()
        .orElseThrow();
  }

  private static List<Path> sources(String bundle) throws IOException {
    try (Stream<Path> files = Files.walk(BUNDLES.resolve(PREFIX + bundle).resolve("src"))) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }

  private static String packageOf(String source) {
    return Pattern.compile("(?m)^package org\\.isophase\\.(.*);")
        .matcher(source)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** The name and the attributes of each of our entries in some headers of a manifest. */
  private static List<MatchResult> entries(String bundle, String... headers) throws IOException {
    try (InputStream in =
        Files.newInputStream(BUNDLES.resolve(PREFIX + bundle).resolve("META-INF/MANIFEST.MF"))) {
      Attributes values = new Manifest(in).getMainAttributes();
      return Pattern.compile("(?:^|,)\\s*org\\.isophase\\.([\\w.]+)((?:[^,\"]|\"[^\"]*\")*)")
          .matcher(Stream.of(headers).map(values::getValue).collect(Collectors.joining(",")))
          .results()
          .toList();
    }
  }
}
