package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.PixelType;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;
import org.osgi.service.component.annotations.Component;

/** ITK's transforms in MATLAB's level-4 format, as in ANTs's {@code 0GenericAffine.mat}. */
@Component(name = "org.isophase.format.transform.ants", service = TransformFormat.class)
public final class AntsFormat extends ItkFormat {
  private static final int RECORD_HEADER = 20;

  private record Vector(String name, double[] values) {}

  /** Makes the service. */
  public AntsFormat() {
    super("ANTs transform", List.of("ants", "mat"), ".mat");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 100), StandardCharsets.ISO_8859_1);
    return start.matches("(?s).{" + RECORD_HEADER + "}\\w+_(double|float)_\\d_\\d\0.*");
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    ItkEntry entry = ItkEntry.of((AffineTransform) fixedToMoving);
    ByteBuffer out = Interleaving.buffer(512);
    for (Vector vector :
        List.of(new Vector(entry.type(), entry.parameters()), new Vector("fixed", entry.fixed()))) {
      byte[] name = (vector.name + "\0").getBytes(StandardCharsets.US_ASCII);
      out.putInt(0).putInt(vector.values.length).putInt(1).putInt(0).putInt(name.length).put(name);
      Arrays.stream(vector.values).forEach(out::putDouble);
    }
    Files.write(file, Arrays.copyOf(out.array(), out.position()));
  }

  @Override
  List<ItkEntry> entries(Path file, FormatContext context) throws InputException, IOException {
    context.checkSize(file, Files.size(file), 4, PixelType.UINT8);
    ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
    if (FlirtFormat.isAmbiguous(file, new String(in.array(), StandardCharsets.ISO_8859_1))) {
      throw new Damage(
          "it is laid out as greedy and ITK-SNAP write matrices in RAS, and named as FLIRT's are",
          Remedy.of("say which it is")
              .with("from", "ras")
              .or("for FLIRT's")
              .with("from", "fsl")
              .or("call it .ras or .fsl"));
    }
    Damage.unless(
        recognises(file, in.array()),
        "it is neither an ANTs transform nor a matrix of 4 rows of 4 numbers");
    List<ItkEntry> entries = new ArrayList<>();
    while (in.hasRemaining()) {
      Vector parameters = vector(in);
      entries.add(ItkEntry.of(parameters.name, parameters.values, vector(in).values));
    }
    return entries;
  }

  /** The type's thousands give the byte order, and its tens the precision. */
  private static Vector vector(ByteBuffer in) {
    int little = in.order(ByteOrder.LITTLE_ENDIAN).getInt(in.position());
    int type =
        in.order(little == 0 || little == 10 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
                .getInt()
            % 1000;
    long count = (long) in.getInt() * in.getInt();
    Damage.unless(
        (type == 0 || type == 10) && in.getInt() == 0 && count >= 0 && count <= in.remaining(),
        "a record is no list of real numbers, or is cut off");
    int length = in.getInt();
    String name =
        StandardCharsets.ISO_8859_1
            .decode(in.slice(in.position(), length))
            .toString()
            .replace("\0", "");
    in.position(in.position() + length);
    return new Vector(
        name,
        DoubleStream.generate(() -> type == 0 ? in.getDouble() : in.getFloat())
            .limit(count)
            .toArray());
  }
}
