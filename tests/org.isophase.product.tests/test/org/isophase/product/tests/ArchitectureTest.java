package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Holds the bundles to their floors, and to what they may export. */
class ArchitectureTest {
  private static final List<String> FLOORS =
      List.of(
          "tensor",
          "fft|wavelet|image",
          "api",
          "io|testkit",
          "method\\..*|format\\..*",
          "report|dropins",
          "jobs",
          "launcher|cli|workbench");
  private static final Set<String> API =
      Set.of("tensor", "fft", "wavelet", "image", "api", "api.format", "testkit");

  private static int floor(String name) {
    return IntStream.range(0, FLOORS.size())
        .filter(floor -> name.matches("(" + FLOORS.get(floor) + ")(\\..*)?"))
        .findFirst()
        .orElseThrow();
  }

  @TestFactory
  Stream<DynamicTest> eachBundleUsesOnlyLowerFloorsAndExportsOnlyTheApi() throws IOException {
    Path bundles = Run.CHECKOUT.resolve("bundles");
    return Scans.names(bundles).stream()
        .filter(name -> name.startsWith("org.isophase."))
        .map(
            bundle ->
                dynamicTest(
                    bundle,
                    () -> {
                      String name = bundle.substring("org.isophase.".length());
                      Attributes headers;
                      try (InputStream in =
                          Files.newInputStream(
                              bundles.resolve(bundle).resolve("META-INF/MANIFEST.MF"))) {
                        headers = new Manifest(in).getMainAttributes();
                      }
                      for (MatchResult used :
                          ours(
                              headers.getValue("Import-Package")
                                  + ","
                                  + headers.getValue("Require-Bundle"))) {
                        assertTrue(floor(used.group(1)) < floor(name), "it uses " + used.group(1));
                        assertTrue(
                            !name.startsWith("method.") || API.contains(used.group(1)),
                            "a third party could not use " + used.group(1));
                        assertFalse(
                            used.group(1).matches("(method|format)\\..*"),
                            "services are found in the registry");
                      }
                      for (MatchResult exported :
                          ours(String.valueOf(headers.getValue("Export-Package")))) {
                        assertTrue(
                            API.contains(exported.group(1))
                                || exported.group(2).matches(".*x-(friends|internal).*"),
                            "it exports " + exported.group(1));
                      }
                    }));
  }

  /** The name and the attributes of each of our entries in a header. */
  private static List<MatchResult> ours(String header) {
    return Pattern.compile("(?:^|,)\\s*org\\.isophase\\.([\\w.]+)((?:[^,\"]|\"[^\"]*\")*)")
        .matcher(header)
        .results()
        .toList();
  }
}
