package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The archives, as someone gets them who has no checkout and no rights. */
class PackageTest {
  private static final Path RELENG = Path.of(System.getProperty("isophase.checkout"), "releng");

  @TempDir Path folder;

  private static Path archive(String kind) throws IOException {
    try (Stream<Path> files = Files.list(RELENG.resolve("org.isophase.packages/target"))) {
      return files
          .filter(file -> file.getFileName().toString().matches("isophase-[0-9.]+-" + kind + ".*"))
          .findFirst()
          .orElseThrow();
    }
  }

  private Run shell(String script) throws Exception {
    return Run.of(new ProcessBuilder("sh", "-ec", script).directory(folder.toFile()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"headless-linux", "workbench-with-java-linux"})
  void twoOrdinaryProcessesShareOneReadOnlyInstallation(String kind) throws Exception {
    assumeTrue(System.getProperty("os.name").equals("Linux"));
    Files.copy(archive(kind), folder.resolve("package.tar.gz"));
    Run run =
        shell(
                """
                mkdir 'Prüfung 肺 (1) 50%' out
                tar xzf package.tar.gz -C Pr* --strip-components 1
                chmod 755 . && chmod 777 out && chmod -R a-w Pr*
                trap 'chmod -R u+w Pr*' EXIT
                as=
                [ "$(id -u)" -ne 0 ] || as='setpriv --reuid 65534 --regid 65534 --clear-groups'
                export ISOPHASE_JAVA_OPTS=-XshowSettings:properties HOME=/nonexistent
                $as Pr*/bin/isophase demo -o out/a & first=$!
                $as Pr*/bin/isophase demo -o out/b
                wait $first
                """)
            .succeeds();
    assertEquals(2, run.out().lines().filter(line -> line.matches("verdict +aligned")).count());
    assertEquals(kind.contains("java"), run.err().contains("50%/runtime"));
  }

  @Test
  void firstJobLeavesACacheForTheNext() throws Exception {
    Files.copy(archive("headless-linux"), folder.resolve("package.tar.gz"));
    String out =
        shell(
                """
                tar xzf package.tar.gz --strip-components 1
                export XDG_CACHE_HOME="$PWD/cache"
                bin/isophase demo -q -o first
                for _ in $(seq 240); do [ ! -d cache/isophase/*.making ] || sleep 0.5; done
                ISOPHASE_JAVA_OPTS=-Xlog:class+load bin/isophase --version | grep launcher.Main
                """)
            .succeeds()
            .out();
    assertTrue(out.contains("shared objects file"), out);
  }

  @ParameterizedTest
  @CsvSource({
    "headless-macos,",
    "headless-windows,",
    "workbench-linux-x86_64,gtk.linux.x86_64",
    "workbench-macos-aarch64,cocoa.macosx.aarch64",
    "workbench-macos-x86_64,cocoa.macosx.x86_64",
    "workbench-windows,win32.win32.x86_64"
  })
  void eachSystemGetsItsOwnNativePartAndNoOther(String kind, String fragment) throws Exception {
    List<String> names;
    if (kind.contains("windows")) {
      try (ZipFile zip = new ZipFile(archive(kind).toFile())) {
        names = zip.stream().map(ZipEntry::getName).toList();
      }
    } else {
      names =
          Run.of(new ProcessBuilder("tar", "tzf", archive(kind).toString()))
              .succeeds()
              .out()
              .lines()
              .toList();
    }
    assertEquals(2, names.stream().filter(name -> name.matches(".*/bin/isophase(.cmd)?")).count());
    assertEquals(
        fragment != null, names.stream().anyMatch(name -> name.contains("org.isophase.workbench")));
    assertEquals(
        Stream.ofNullable(fragment).toList(),
        names.stream()
            .filter(name -> name.matches(".*swt.(gtk|cocoa|win32).*"))
            .map(name -> name.replaceAll(".*swt\\.|-[0-9.]+jar", ""))
            .toList());
  }

  @Test
  void p2RepositoryHoldsEveryFeature() throws Exception {
    assertEquals(
        4,
        Scans.names(RELENG.resolve("org.isophase.repository/target/repository/features")).size());
  }
}
