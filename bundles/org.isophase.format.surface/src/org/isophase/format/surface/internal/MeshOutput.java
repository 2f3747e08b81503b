package org.isophase.format.surface.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.isophase.image.PixelType;

/** Writes text, and numbers in text or in binary. */
final class MeshOutput implements Closeable {
  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
  private boolean binary;
  private boolean startsLine = true;

  MeshOutput(OutputStream out) {
    this.out = out;
  }

  /** From now on, numbers are binary. */
  void useBinary(ByteOrder order) {
    binary = true;
    buffer.order(order);
  }

  boolean isBinary() {
    return binary;
  }

  /** Writes a byte for each letter. */
  void text(String text) throws IOException {
    for (int i = 0; i < text.length(); i++) {
      room().put((byte) text.charAt(i));
    }
    startsLine = text.isEmpty() ? startsLine : text.endsWith("\n");
  }

  void number(PixelType type, double value) throws IOException {
    if (!binary) {
      text(startsLine ? "" : " ");
      text(spelled(type, value));
    } else {
      type.put(room(), value);
    }
  }

  /** One entry of an attribute. */
  void entry(Attribute data, int index) throws IOException {
    for (int k = 0; k < data.width(); k++) {
      number(data.type(), data.values()[index * data.width() + k]);
    }
  }

  /** Ends a line of numbers, if they are text. */
  void endRow() throws IOException {
    text(binary ? "" : "\n");
  }

  @Override
  public void close() throws IOException {
    try (out) {
      out.write(buffer.array(), 0, buffer.position());
    }
  }

  private static String spelled(PixelType type, double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    return type.isInteger()
        ? Long.toString((long) value)
        : type == PixelType.FLOAT32 ? Float.toString((float) value) : Double.toString(value);
  }

  private ByteBuffer room() throws IOException {
    if (buffer.remaining() < Long.BYTES) {
      out.write(buffer.array(), 0, buffer.position());
      buffer.clear();
    }
    return buffer;
  }
}
