package org.isophase.job.template.internal;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.ObjectStreamException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.results.ObjectFiles;
import org.isophase.tensor.Workers;

/** The binary form of what a round keeps. Only the version that wrote it reads it. */
final class RoundFiles {

  /** Raise this when anything that is stored changes: work in another form is begun afresh. */
  static final int FORM = 2;

  private RoundFiles() {}

  /** Writes a file that appears only once it is whole. */
  static void write(Path file, Object value) throws InputException {
    try {
      ObjectFiles.write(file, value);
    } catch (IOException e) {
      throw InputException.writing(file, e);
    }
  }

  static <T> T read(Path file, Class<T> type) throws InputException {
    try {
      return type.cast(ObjectFiles.read(file, List.of(RoundFiles.class)));
    } catch (EOFException | NoSuchFileException | ObjectStreamException | ClassCastException _) {
      throw damaged(file);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** Writes bare values, of which {@link #floats} can read a part. */
  static void writeFloats(Path file, float[] values) throws InputException {
    try {
      Files.write(file, Samples.of(PixelType.FLOAT32, values, Workers.SERIAL).bytes());
    } catch (IOException e) {
      throw InputException.writing(file, e);
    }
  }

  static float[] floats(Path file, int first, int count) throws InputException {
    try (var in = new RandomAccessFile(file.toFile(), "r")) {
      Samples samples = Samples.zeros(PixelType.FLOAT32, count);
      in.seek((long) first * Float.BYTES);
      in.readFully(samples.bytes());
      return samples.toFloats(1, 0, Workers.SERIAL);
    } catch (EOFException | FileNotFoundException _) {
      throw damaged(file);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  private static InputException damaged(Path file) {
    return new InputException(
        file, "the unfinished work is damaged", "delete the folder " + WorkFolder.NAME);
  }
}
