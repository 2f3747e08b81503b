package org.isophase.product.tests;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Writes slices of a CT series in explicit little-endian, by part 5 of the standard. */
final class Dicom {
  static final int SIDE = 24;
  static final String PATIENT = "Secret^Name";

  private final Map<Integer, byte[]> elements = new TreeMap<>();

  /** A slice whose pixel (x, y) stores {@code 100·number + x − 3·y}. */
  Dicom(int series, int number, double y, double z) {
    ByteBuffer pixels = ByteBuffer.allocate(2 * SIDE * SIDE).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, SIDE * SIDE)
        .forEach(i -> pixels.putShort((short) stored(number, i % SIDE, i / SIDE)));
    text(0x00020010, "UI", "1.2.840.10008.1.2.1")
        .text(0x00080016, "UI", "1.2.840.10008.5.1.4.1.1.2");
    text(0x00080018, "UI", "2.25." + series + "." + number)
        .text(0x00080060, "CS", "CT")
        .text(0x00100010, "PN", PATIENT);
    text(0x0020000e, "UI", "2.25." + series)
        .text(0x00200011, "IS", "" + series)
        .text(0x00200013, "IS", "" + number);
    text(0x00200032, "DS", "-5\\" + y + "\\" + z)
        .text(0x00200037, "DS", "1\\0\\0\\0\\1\\0")
        .text(0x00280030, "DS", "0.5\\0.75");
    text(0x00280004, "CS", "MONOCHROME2")
        .text(0x00281052, "DS", "-1024")
        .text(0x00281053, "DS", "2");
    Map.of(2, 1, 0x10, SIDE, 0x11, SIDE, 0x100, 16, 0x101, 16, 0x102, 15, 0x103, 1)
        .forEach(
            (element, value) -> put(0x00280000 + element, "US", new byte[] {value.byteValue(), 0}));
    put(0x7fe00010, "OW", pixels.array());
  }

  static int stored(int number, int x, int y) {
    return 100 * number + x - 3 * y;
  }

  Dicom text(int tag, String form, String value) {
    return put(
        tag,
        form,
        (value + (value.length() % 2 == 0 ? "" : form.equals("UI") ? "\0" : " "))
            .getBytes(StandardCharsets.US_ASCII));
  }

  /** Gives it unsigned pixels with flat stretches, faint noise and loud noise. */
  Dicom textured(int samples, int bits) {
    SplittableRandom random = new SplittableRandom(1);
    byte[] pixels = new byte[SIDE * SIDE * samples * bits / 8];
    for (int i = 0; i < pixels.length; i++) {
      int stretch = i / (samples * bits / 8) / 41 % 5;
      pixels[i] = (byte) (stretch < 3 ? 9 : random.nextInt(stretch == 3 ? 12 : 256));
    }
    Map.of(2, samples, 6, 0, 0x100, bits, 0x101, bits, 0x102, bits - 1, 0x103, 0)
        .forEach(
            (element, value) -> put(0x00280000 + element, "US", new byte[] {value.byteValue(), 0}));
    return text(0x00280004, "CS", samples > 1 ? "RGB" : "MONOCHROME2")
        .put(0x7fe00010, "OW", pixels);
  }

  /** Makes this a structured report. */
  Dicom withoutImage() {
    elements.keySet().removeIf(tag -> tag >= 0x00280000);
    return text(0x00080016, "UI", "1.2.840.10008.5.1.4.1.1.88.11");
  }

  Path write(Path file) throws IOException {
    var out = new ByteArrayOutputStream();
    out.write(new byte[128]);
    out.write("DICM".getBytes(StandardCharsets.US_ASCII));
    put(0x00020000, "UL", new byte[] {(byte) elements.get(0x00020010).length, 0, 0, 0});
    elements.values().forEach(out::writeBytes);
    Files.createDirectories(file.getParent());
    return Files.write(file, out.toByteArray());
  }

  private Dicom put(int tag, String form, byte[] value) {
    ByteBuffer bytes =
        ByteBuffer.allocate(value.length + (form.equals("OW") ? 12 : 8))
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .putShort((short) (tag >> 16))
        .putShort((short) tag)
        .put(form.getBytes(StandardCharsets.US_ASCII));
    elements.put(
        tag,
        (form.equals("OW")
                ? bytes.putShort((short) 0).putInt(value.length)
                : bytes.putShort((short) value.length))
            .put(value)
            .array());
    return this;
  }
}
