package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad input gets one line and status 2, and leaves everything as it was. */
class RefusalTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws IOException {
    Grid grid = Grid.of(32, 32, 32);
    Scans.write(folder.resolve("good.nii"), Phantom.head(3, 32, 1).on(grid));
    Scans.write(folder.resolve("good.nii.gz"), Phantom.head(3, 32, 1).on(grid));
    Scans.write(folder.resolve("blank.nii"), new Phantom(_ -> 0).on(grid));
    Scans.write(folder.resolve("nan.nii"), new Phantom(_ -> Double.NaN).on(grid));
    Scans.write(folder.resolve("slice.nii"), Phantom.head(2, 32, 1).on(Grid.of(32, 32)));
    Files.writeString(folder.resolve("flat.csv"), "x,y\n1,2\n");
    Files.writeString(
        folder.resolve("late.fcsv"),
        "# Markups fiducial file version = 4.11\n# CoordinateSystem = LPS\n1,1,2,3\n2,1,oops,3\n");
    Files.writeString(
        folder.resolve("ref.nhdr"),
        "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 4 4 4\nencoding: raw\ndata file: ref.raw\n");
    Files.write(folder.resolve("ref.raw"), new byte[64]);
    Path frames = Files.createDirectories(folder.resolve("series/transforms"));
    Files.createFile(frames.resolve("0000.tfm"));
    Files.createFile(frames.resolve("0001.tfm"));
    Files.write(folder.resolve("empty.nii"), new byte[0]);
    Files.writeString(folder.resolve("notes.txt"), "no image");
    Files.write(
        folder.resolve("cut.nii.gz"),
        Arrays.copyOf(Files.readAllBytes(folder.resolve("good.nii.gz")), 3000));
    ByteBuffer huge =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("good.nii")))
            .order(ByteOrder.LITTLE_ENDIAN);
    Files.write(
        folder.resolve("huge.nii"),
        huge.putShort(42, (short) 30_000)
            .putShort(44, (short) 30_000)
            .putShort(46, (short) 30_000)
            .array());
    Files.writeString(Files.createDirectory(folder.resolve("old")).resolve("result.json"), "{}");
    Files.writeString(
        folder.resolve("t.tfm"),
        "#Insight Transform File V1.0\n"
            + "Transform: TranslationTransform_double_3_3\n"
            + "Parameters: 1 0 1\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          register good.nii missing.nii -o a/b                      | missing.nii
          register empty.nii good.nii -o out                        | empty.nii
          register good.nii cut.nii.gz -o out                       | cut.nii.gz
          register good.nii notes.txt -o out                        | notes.txt
          register huge.nii good.nii -o out                         | huge.nii
          register good.nii blank.nii -o out                        | no structure
          register good.nii nan.nii -o out                          | nan.nii
          register good.nii slice.nii -o out --method hosvd         | single slice
          register good.nii good.nii -o out --fixed-mask blank.nii  | blank.nii
          register good.nii good.nii -o out --initial notes.txt     | notes.txt
          register good.nii good.nii -o old                         | --force
          register good.nii good.nii -o notes.txt                   | not a folder
          register good.nii good.nii -o out --method none           | hosvd
          register good.nii good.nii -o out --method hosvd --model affine | translation
          register good.nii good.nii -o out --set hosvd.band=7      | 0.05 to 1
          register good.nii good.nii -o out --model bendy           | similarity
          register good.nii good.nii -o out --threads 0             | --threads
          register good.nii good.nii -o out --fast                  | --fast
          register good.nii good.nii                                | --output
          register good.nii -o out                                  | MOVING
          apply t.tfm good.nii -o good.nii --force                  | is an input
          apply t.tfm good.nii -o ref.mhd --force --like ref.nhdr   | ref.raw is an input
          convert t.tfm ref.mhd --force --fixed ref.nhdr            | ref.raw is an input
          apply series flat.csv -o out.csv                          | for each frame
          info late.fcsv                                            | line 4
          apply t.tfm good.nii -o out.xyz                           | out.xyz
          apply good.nii good.nii -o out.nii                        | not a transform
          apply t.tfm flat.csv -o out.csv                           | 2 coordinates
          register good.nii good.nii -o out --method dtcwt,axes     | linear model
          apply missing.tfm good.nii -o out.nii                     | missing.tfm
          info old                                                  | folder
          align                                                     | --help
          """)
  void isRefused(String line, String word) throws Exception {
    List<String> before = Scans.names(folder);
    Run.of(folder, line).isRefused(word);
    assertEquals(before, Scans.names(folder));
  }
}
