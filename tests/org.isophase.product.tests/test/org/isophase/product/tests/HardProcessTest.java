package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.PixelType;
import org.isophase.io.ByteRanges;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hard inputs 20 to 22, 24 and 25, and the limits: trust and the environment. */
class HardProcessTest extends HardInputs {
  private static final Grid SMALL =
      new Grid(Shape.of(48, 48, 14), AffineTransform.scaling(0.878906, 0.878906, 3.5));

  private void writePair(Path place) throws IOException {
    Phantom head = Phantom.head(3, 44, 1);
    Scans.write(place.resolve("fixed data.mhd"), head.on(SMALL, 0.02, 1));
    Scans.write(
        place.resolve("moving.nrrd"), head.moved(Trials.motion(SMALL, 8, 2, 1)).on(SMALL, 0.02, 2));
  }

  @Test
  void kind20And24And25ThreadsPathsAndLocalesChangeNoByte() throws Exception {
    Path odd = Files.createDirectory(folder.resolve("Prüfung 肺 (1) 50%"));
    writePair(odd);
    List<String> locales = List.of("en US", "de DE", "tr TR", "ar EG");
    for (int i = 0; i < locales.size(); i++) {
      ProcessBuilder command =
          Run.command(
              folder,
              List.of(
                  "register",
                  odd + "/fixed data.mhd",
                  odd + "/moving.nrrd",
                  "-o",
                  odd + "/" + i,
                  "--threads",
                  List.of("1", "2", "7", "2").get(i)));
      // Any drop-in makes Equinox use the temporary folder.
      Plugin.of("idle", "return null;").writeInto(odd.resolve("dropins"));
      command
          .environment()
          .putAll(
              Map.of(
                  "LC_ALL",
                  "C",
                  "TMPDIR",
                  odd.toString(),
                  "ISOPHASE_DROPINS",
                  odd + "/dropins",
                  "ISOPHASE_JAVA_OPTS",
                  "-Duser.language=" + locales.get(i).replace(" ", " -Duser.country=")));
      assertEquals("", Run.of(command).succeeds().err());
      for (String name : List.of("transform.tfm", "registered.nrrd")) {
        assertEquals(
            -1, Files.mismatch(odd.resolve("0/" + name), odd.resolve(i + "/" + name)), name);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"-XX:+UseG1GC", "-XX:+UseParallelGC", "-XX:+UseZGC"})
  void usersOwnCollectorIsTaken(String option) throws Exception {
    assertTrue(Run.with(option, folder, "--version").succeeds().out().startsWith("isophase "));
  }

  @Test
  void kind21NoiseIsDoubtful() throws Exception {
    Scans.writePair(folder, new Phantom(_ -> 0), Grid.of(40, 40, 40), SHIFT);
    Run run = Run.of(folder, "register fixed.nii moving.nii -o out");
    assertEquals(3, run.status());
    assertTrue(run.out().contains("reason"));
  }

  @Test
  void kind22SmallHeapIsToldWhatIsNeeded() throws Exception {
    Scans.write(
        folder.resolve("fixed.nii"),
        Installed.random(Grid.of(256, 256, 256), PixelType.UINT8, Channels.GREY, 1, 1));
    Run.with("-Xmx128m", folder, "register fixed.nii fixed.nii -o out")
        .isRefused("MB", "ISOPHASE_JAVA_OPTS=-Xmx");
  }

  @ParameterizedTest
  @CsvSource({
    "gzip, 1000 1000 400, memory",
    "raw, 300 300 300, cut off",
    "gzip, 100000 100000 100000, limit",
    "gzip, 2 2 2 2 2 2, limit"
  })
  void smallFileThatClaimsMuchIsRefused(String encoding, String sizes, String word)
      throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a.nrrd"),
            "NRRD0004\ntype: uchar\ndimension: "
                + sizes.split(" ").length
                + "\nsizes: "
                + sizes
                + "\nencoding: "
                + encoding
                + "\n\n");
    byte[] zeros = new byte[1_000_000];
    new ByteRanges(word.equals("memory") ? 400 : 1, _ -> zeros)
        .write(file, true, Workers.SERIAL, StandardOpenOption.APPEND);
    Run.with("-Xmx256m", folder, "info a.nrrd").isRefused(word);
  }

  @Test
  void fullDiskLeavesTheEarlierResult() throws Exception {
    Scans.writePair(folder, BLOBS, GRID, SHIFT);
    register("--method hosvd");
    String before = Files.readString(folder.resolve("out/result.json"));
    // A limit on the size of files fails a write just as a full disk does.
    Run.of(
            new ProcessBuilder(
                    "sh",
                    "-c",
                    "ulimit -f 100; exec \"$0\" register fixed.nii moving.nii -o out --force",
                    Run.HOME + "/bin/isophase")
                .directory(folder.toFile()))
        .isRefused("cannot be written");
    assertEquals(before, Files.readString(folder.resolve("out/result.json")));
    assertEquals(
        List.of("registered.nii.gz", "report.html", "result.json", "transform.tfm"),
        Scans.names(folder.resolve("out")));
  }

  @Test
  void killLeavesAWholeResultAndTheNextRunClearsUp() throws Exception {
    Run.of(folder, "demo -o out").succeeds();
    List<String> whole = Scans.names(folder.resolve("out"));
    String before = Files.readString(folder.resolve("out/result.json"));
    Process process = Run.command(folder, List.of("demo", "-o", "out", "--force")).start();
    while (Scans.names(folder.resolve("out")).equals(whole) && process.isAlive()) {
      Thread.sleep(5);
    }
    process.destroyForcibly().waitFor();
    assertEquals(before, Files.readString(folder.resolve("out/result.json")));
    Run.of(folder, "demo -o out --force").succeeds();
    assertEquals(whole, Scans.names(folder.resolve("out")));
    assertEquals(List.of("out"), Scans.names(folder));
  }
}
