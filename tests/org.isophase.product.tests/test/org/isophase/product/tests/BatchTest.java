package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchTest {
  @TempDir Path folder;

  @Test
  void badRowsAreRecordedAndTheRestGoOn() throws Exception {
    Pairs.write(Files.createDirectory(folder.resolve("study")), 2);
    Scans.write(folder.resolve("study/noise.nii"), new Phantom(_ -> 0).on(Grid.of(96, 96), 1, 1));
    String table =
        """
        My study;;;;

        Moving;FIXED;Name;Model;Method;Age
        0.nii;fixed.nii;"=1+1 <b>";Translation;hosvd;41
        lost.nii;fixed.nii;lost
        ;;;;
        .\\1.nii;fixed.nii
        1.nii;fixed.nii;../escape
        1.nii;fixed.nii;LOST
        1.nii;fixed.nii;odd;bendy
        noise.nii;fixed.nii;noise
        """;
    Files.writeString(
        folder.resolve("study/pairs.csv"),
        "\ufeff" + table.replace("\n", "\r\n"),
        StandardCharsets.UTF_16LE);
    Run run = Run.of(folder, "batch study/pairs.csv -o out");
    Path out = folder.resolve("out");
    assertEquals(2, run.status());
    assertEquals(4, run.err().lines().count(), run.err());
    assertEquals(
        List.of("aligned", "error", "aligned", "error", "error", "error", "doubtful"),
        Pairs.column(out, "verdict"));
    assertEquals("'=1+1 <b>", Pairs.column(out, "name").getFirst());
    assertTrue(Pairs.column(out, "error").get(1).contains("lost.nii: there is no such file"));
    assertEquals(List.of("out", "study"), Scans.names(folder));
    assertEquals(
        List.of("0003", "=1+1 <b>", "noise", "report.html", "summary.csv"), Scans.names(out));
    assertArrayEquals(
        new double[] {50, 48}, Scans.transform(out.resolve("0003")).apply(48, 48), 0.05);
    assertTrue(
        Files.readString(out.resolve("report.html"))
            .matches("(?s).*href=\"noise/report.html\".*lost.*&lt;b&gt;</a>.*"));

    Files.writeString(
        folder.resolve("study/pairs.csv"), "fixed,moving,name\nfixed.nii,noise.nii,noise\n");
    assertEquals(3, Run.of(folder, "batch study/pairs.csv -o out").status());
    Run.of(folder, "batch study/pairs.csv -o out/noise").isRefused("--force");
  }

  @Test
  void secondRunRedoesOnlyWhatIsMissingOrChanged() throws Exception {
    Pairs.write(folder, 5);
    Path out = folder.resolve("out");
    Run.of(folder, "batch pairs.csv -o out").succeeds();
    FileTime date = Files.getLastModifiedTime(folder.resolve("0.nii"));
    Files.setLastModifiedTime(
        Files.copy(
            folder.resolve("3.nii"), folder.resolve("0.nii"), StandardCopyOption.REPLACE_EXISTING),
        date);
    Files.delete(out.resolve("p1/registered.nii.gz"));
    Files.setLastModifiedTime(folder.resolve("2.nii"), FileTime.fromMillis(0));
    assertTrue(
        Run.of(folder, "batch pairs.csv -o out").succeeds().out().contains("3 had been done"));
    assertEquals(Scans.transform(out.resolve("p3")), Scans.transform(out.resolve("p0")));
    assertTrue(Files.exists(out.resolve("p1/registered.nii.gz")));
    assertFalse(
        Run.of(folder, "batch pairs.csv -o out --model affine")
            .succeeds()
            .out()
            .contains("had been done"));
  }

  @Test
  void shardsAtOnceAndAKilledRunEqualTheWhole() throws Exception {
    Pairs.write(folder, 7);
    Run.of(folder, "batch pairs.csv -o whole").succeeds();
    Run.of(folder, "batch pairs.csv -o shards --shard 3/3").succeeds();
    assertEquals(
        List.of("pending", "pending", "aligned"),
        Pairs.column(folder.resolve("shards"), "verdict").subList(0, 3));
    Process first =
        Run.command(folder, List.of("batch pairs.csv -o shards --shard 1/3".split(" "))).start();
    Run.of(folder, "batch pairs.csv -o shards --shard 2/3").succeeds();
    assertEquals(0, first.waitFor());
    Pairs.assertSame(folder.resolve("whole"), folder.resolve("shards"), 7);

    Process victim = Run.command(folder, List.of("batch", "pairs.csv", "-o", "killed")).start();
    while (!Files.exists(folder.resolve("killed/p1")) && victim.isAlive()) {
      Thread.sleep(5);
    }
    victim.destroyForcibly().waitFor();
    assertTrue(
        Run.of(folder, "batch pairs.csv -o killed").succeeds().out().contains("had been done"));
    Pairs.assertSame(folder.resolve("whole"), folder.resolve("killed"), 7);
    assertEquals(Scans.names(folder.resolve("whole")), Scans.names(folder.resolve("killed")));
  }

  @Test
  void sparkIsAbsentFromAnInstallation() throws Exception {
    Pairs.write(folder, 1);
    Run.of(folder, "batch pairs.csv -o out --spark local").isRefused("ISOPHASE_SPARK");
    Run.of(folder, "batch pairs.csv -o out --shard 0/2").isRefused("from 1 to N");
  }

  @Test
  void anotherTableNeitherReplacesRowsNorTheirInputs() throws Exception {
    Pairs.write(Files.createDirectory(folder.resolve("DOE_JANE")), 2);
    Path out = folder.resolve("out");
    Files.writeString(folder.resolve("a.csv"), "fixed,moving\nDOE_JANE/fixed.nii,DOE_JANE/0.nii\n");
    Run.of(folder, "batch a.csv -o out").succeeds();
    Files.writeString(folder.resolve("b.csv"), "fixed,moving\nDOE_JANE/fixed.nii,DOE_JANE/1.nii\n");
    Run.of(folder, "batch b.csv -o out").isRefused("--force");
    Files.writeString(
        folder.resolve("b.csv"),
        "name,fixed,moving\n"
            + "b,DOE_JANE/fixed.nii,DOE_JANE/1.nii\n"
            + "lost,DOE_JANE/fixed.nii,DOE_JANE/no.nii\n");
    assertEquals(2, Run.of(folder, "batch b.csv -o out").status());
    assertEquals(List.of("0001", "b", "lost"), Pairs.column(out, "name"));
    for (String name : List.of("summary.csv", "report.html", "b/result.json")) {
      assertFalse(Files.readString(out.resolve(name)).contains("DOE_JANE"), name);
    }
    Files.writeString(
        folder.resolve("b.csv"),
        "name,fixed,moving\n"
            + "c,DOE_JANE/fixed.nii,out/b/registered.nii.gz\n"
            + "b,DOE_JANE/fixed.nii,DOE_JANE/0.nii\n");
    assertTrue(Run.of(folder, "batch b.csv -o out").err().contains("is an input"));
  }
}
