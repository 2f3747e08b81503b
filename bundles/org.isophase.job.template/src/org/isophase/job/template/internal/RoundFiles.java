package org.isophase.job.template.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;

/** The binary form of what a round keeps. Only the version that wrote it reads it. */
final class RoundFiles {
  /** Numbers are converted this many at a time. */
  private static final int PIECE = 1 << 14;

  private RoundFiles() {}

  /** Writes part of a file. */
  interface Writer {
    void write(DataOutputStream out) throws IOException;
  }

  /** Reads part of a file. */
  interface Reader<T> {
    T read(DataInputStream in) throws IOException;
  }

  /** Writes a file that appears only once it is whole. */
  static void write(Path file, Writer writer) throws InputException {
    Path draft = file.resolveSibling(UUID.randomUUID() + ".part");
    try {
      Files.createDirectories(file.getParent());
      try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
        writer.write(out);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw InputException.writing(file, e);
    }
  }

  static <T> T read(Path file, Reader<T> reader) throws InputException {
    try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return reader.read(in);
    } catch (EOFException | NoSuchFileException | IllegalArgumentException _) {
      throw new InputException(
          file, "the unfinished work is damaged", "delete the folder " + WorkFolder.NAME);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  static void put(DataOutputStream out, Fit fit) throws IOException {
    put(out, fit.affine());
    out.writeDouble(fit.match().correlation());
    out.writeDouble(fit.match().dark());
    out.writeDouble(fit.match().gain());
    out.writeInt(fit.reasons().size());
    for (String reason : fit.reasons()) {
      out.writeUTF(reason);
    }
  }

  static Fit fit(DataInputStream in) throws IOException {
    AffineTransform affine = affine(in);
    var match = new IntensityMatch(in.readDouble(), in.readDouble(), in.readDouble());
    List<String> reasons = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      reasons.add(in.readUTF());
    }
    return new Fit(affine, match, reasons);
  }

  static void putTransform(DataOutputStream out, Transform transform) throws IOException {
    out.writeBoolean(transform instanceof DisplacementField);
    if (transform instanceof DisplacementField field) {
      put(out, field.linear());
      put(out, field.grid());
      for (int axis = 0; axis < field.dimension(); axis++) {
        put(out, field.steps(axis));
      }
    } else {
      put(out, (AffineTransform) transform);
    }
  }

  static Transform transform(DataInputStream in) throws IOException {
    boolean deformable = in.readBoolean();
    AffineTransform linear = affine(in);
    if (!deformable) {
      return linear;
    }
    Grid grid = grid(in);
    float[][] steps = new float[grid.dimension()][];
    for (int axis = 0; axis < steps.length; axis++) {
      steps[axis] = floats(in, grid.shape().size());
    }
    return new DisplacementField(grid, steps, linear);
  }

  static void put(DataOutputStream out, ScalarImage image) throws IOException {
    put(out, image.grid());
    put(out, image.values());
  }

  static ScalarImage image(DataInputStream in) throws IOException {
    Grid grid = grid(in);
    return new ScalarImage(grid, floats(in, grid.shape().size()));
  }

  static void put(DataOutputStream out, float[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(PIECE * Float.BYTES);
    for (int at = 0; at < values.length; at += PIECE) {
      int count = Math.min(PIECE, values.length - at);
      bytes.asFloatBuffer().put(values, at, count);
      out.write(bytes.array(), 0, count * Float.BYTES);
    }
  }

  static float[] floats(DataInputStream in, int length) throws IOException {
    float[] values = new float[length];
    ByteBuffer bytes = ByteBuffer.allocate(PIECE * Float.BYTES);
    for (int at = 0; at < length; at += PIECE) {
      int count = Math.min(PIECE, length - at);
      in.readFully(bytes.array(), 0, count * Float.BYTES);
      bytes.asFloatBuffer().get(values, at, count);
    }
    return values;
  }

  private static void put(DataOutputStream out, Grid grid) throws IOException {
    put(out, grid.indexToPhysical());
    for (int length : grid.shape().lengths()) {
      out.writeInt(length);
    }
  }

  private static Grid grid(DataInputStream in) throws IOException {
    AffineTransform place = affine(in);
    int[] lengths = new int[place.dimension()];
    for (int axis = 0; axis < lengths.length; axis++) {
      lengths[axis] = in.readInt();
    }
    return new Grid(Shape.of(lengths), place);
  }

  private static void put(DataOutputStream out, AffineTransform affine) throws IOException {
    out.writeByte(affine.dimension());
    for (double[] part : List.of(affine.linear(), affine.offset())) {
      for (double value : part) {
        out.writeDouble(value);
      }
    }
  }

  private static AffineTransform affine(DataInputStream in) throws IOException {
    int n = in.readUnsignedByte();
    double[] all = new double[n * n + n];
    for (int i = 0; i < all.length; i++) {
      all[i] = in.readDouble();
    }
    return AffineTransform.of(
        Arrays.copyOf(all, n * n), Arrays.copyOfRange(all, n * n, all.length));
  }
}
