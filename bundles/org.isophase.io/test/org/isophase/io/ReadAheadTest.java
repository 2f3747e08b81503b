package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadAheadTest {
  private static final int HEADER = 40;
  private static final int LENGTH = 120_000;

  private final byte[] content = new byte[HEADER + LENGTH];
  @TempDir Path folder;

  @BeforeEach
  void makeContent() {
    new Random(1).nextBytes(content);
  }

  @Test
  void theExpectedPartIsHandedOverOnce() throws IOException {
    Path file = expected(packed(content));
    assertArrayEquals(
        part(HEADER, LENGTH), ReadAhead.take(file, HEADER, LENGTH).orElseThrow().take());
    assertTrue(ReadAhead.take(file, HEADER, LENGTH).isEmpty());
  }

  @Test
  void oneVolumeOrSeveralReadAsWithoutIt() throws IOException {
    for (int count : new int[] {1, 3}) {
      List<Samples> volumes = read(expected(packed(content)), HEADER, LENGTH / count, count);
      assertEquals(count, volumes.size());
      for (int i = 0; i < count; i++) {
        assertArrayEquals(
            part(HEADER + i * LENGTH / count, LENGTH / count), volumes.get(i).bytes());
      }
    }
  }

  @Test
  void anotherPartIsReadFromTheFile() throws IOException {
    assertArrayEquals(part(0, LENGTH), read(expected(packed(content)), 0, LENGTH));
    assertArrayEquals(part(HEADER, 100), read(expected(packed(content)), HEADER, 100));
  }

  /** Its last member claims just the length that is asked for, as a block-compressed file may. */
  @Test
  void aFileOfSeveralMembersIsReadFromItsFirst() throws IOException {
    var members = new ByteArrayOutputStream();
    members.write(packed(content));
    members.write(packed(new byte[content.length]));
    assertArrayEquals(part(HEADER, LENGTH), read(expected(members.toByteArray()), HEADER, LENGTH));
  }

  @Test
  void damageIsStillFound() throws IOException {
    byte[] packed = packed(content);
    Path cut = expected(Arrays.copyOf(packed, packed.length / 2));
    assertThrows(EOFException.class, () -> read(cut, HEADER, LENGTH));
    packed[packed.length / 2] ^= 1;
    Path flipped = expected(packed);
    assertThrows(ZipException.class, () -> read(flipped, HEADER, LENGTH));
  }

  @Test
  void whatIsNoGzipFileIsLeftAlone() throws IOException {
    List<Path> files =
        List.of(folder, folder.resolve("missing"), expected(new byte[0]), expected(content));
    ReadAhead.start(files, HEADER, 2);
    files.forEach(file -> assertTrue(ReadAhead.take(file, HEADER, LENGTH).isEmpty()));
    assertArrayEquals(part(HEADER, LENGTH), read(files.getLast(), HEADER, LENGTH));
  }

  private Path expected(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile(folder, "scan", ".gz"), bytes);
    ReadAhead.start(List.of(file), HEADER, 1);
    return file;
  }

  private byte[] part(int from, int length) {
    return Arrays.copyOfRange(content, from, from + length);
  }

  private static byte[] read(Path file, int position, int length) throws IOException {
    return read(file, position, length, 1).getFirst().bytes();
  }

  private static List<Samples> read(Path file, int position, int length, int volumes)
      throws IOException {
    return new Voxels(PixelType.UINT8, false, length, 1, volumes)
        .read(List.of(file), (data, bytes) -> Gzip.content(data, position, bytes));
  }

  private static byte[] packed(byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
