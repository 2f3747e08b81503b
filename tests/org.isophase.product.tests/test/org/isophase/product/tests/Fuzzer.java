package org.isophase.product.tests;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.engine.Formats;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Wave;

/**
 * Feeds seeded mutations of the {@link Seeds} to the readers, and prints each that is neither read
 * nor refused.
 */
final class Fuzzer {
  private static final long[] EDGES = {
    0,
    1,
    -1,
    2,
    7,
    127,
    128,
    255,
    256,
    30_000,
    65_535,
    1 << 24,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    0x7fc00000,
    0x7f800000,
    Long.MAX_VALUE
  };
  private static final List<String> WORDS =
      List.of(
          "0",
          "-1",
          "1",
          "2",
          "3",
          "4",
          "5",
          "1e308",
          "1e-320",
          "nan",
          "40000",
          "2147483647",
          "99999999999",
          "",
          "1,5",
          "\n",
          "(",
          "\"");
  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.]*");
  private static final FormatContext CONTEXT =
      Installed.CONTEXT.withGrids(Optional.of(Grid.of(5, 4, 3)), Optional.of(Grid.of(5, 4, 3)));

  private Fuzzer() {}

  /** Takes a scratch folder and the number of inputs. */
  public static void main(String[] arguments) throws Exception {
    List<Path> seeds = Seeds.write(Path.of(arguments[0]));
    List<byte[]> originals = new ArrayList<>();
    for (Path seed : seeds) {
      read(seed);
      originals.add(Files.readAllBytes(seed));
    }
    ExecutorService reader =
        Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
    Set<String> places = new HashSet<>();
    int inputs = Integer.parseInt(arguments[1]);
    int faults = 0;
    int refused = 0;
    for (int input = 0; input < inputs; input++) {
      Path seed = seeds.get(input % seeds.size());
      Files.write(seed, mutated(originals.get(input % seeds.size()), new SplittableRandom(input)));
      try {
        reader.submit(() -> read(seed)).get(10, TimeUnit.SECONDS);
      } catch (ExecutionException e) {
        if (e.getCause() instanceof InputException) {
          refused++;
          continue;
        }
        faults++;
        String place =
            Stream.of(e.getCause().getStackTrace())
                .filter(frame -> frame.getClassName().contains("isophase"))
                .limit(2)
                .toList()
                .toString();
        if (places.add(place)) {
          System.out.println(
              "input "
                  + input
                  + " of "
                  + seed.getFileName()
                  + ": "
                  + e.getCause()
                  + " at "
                  + place);
        }
      } catch (TimeoutException _) {
        throw new AssertionError("input " + input + " of " + seed.getFileName() + " hangs");
      }
    }
    System.out.println(
        inputs
            + " inputs from "
            + seeds.size()
            + " seeds, "
            + refused
            + " refused, "
            + faults
            + " faults");
  }

  private static Path read(Path file) throws InputException {
    Formats formats = Installed.FORMATS;
    switch (formats.kindOf(file)) {
      case POINTS -> formats.readPoints(file, CONTEXT);
      case GEOMETRY -> move(file);
      case TRANSFORM -> {
        formats.fixedGrid(file, CONTEXT);
        Transform transform = formats.readTransform(file, CONTEXT);
        transform.apply(new double[transform.dimension()]);
      }
      case IMAGE -> {
        if (file.toString().endsWith("tif")) {
          readBlocks(file);
        }
        if (formats.readImage(file, CONTEXT).image().channels() == Channels.DISPLACEMENT) {
          formats.readTransform(file, CONTEXT);
        }
        if (formats.positions(file, CONTEXT).size() > 1) {
          formats.readImage(file, CONTEXT.atPosition(1));
        }
      }
    }
    return file;
  }

  /** Takes geometry through a deformation, which divides its edges, and writes it. */
  private static void move(Path file) throws InputException {
    try {
      Geometry geometry = Installed.FORMATS.geometryReader(file).orElseThrow().read(file, CONTEXT);
      int n = geometry.dimension();
      Optional<LargeGrid> image = Optional.of(LargeGrid.of(Grid.of(5, 4, 3).withDimension(n)));
      var wave = new Wave(n, 0.5, 20);
      Geometry moved =
          geometry.moved(
              new PointMapping(
                  file,
                  wave,
                  wave,
                  image,
                  image,
                  Optional.of(AffineTransform.identity(3)),
                  Workers.SERIAL));
      Path written = file.resolveSibling("moved-" + file.getFileName());
      Installed.FORMATS
          .geometryWriter(written, Optional.empty(), moved)
          .write(moved, written, CONTEXT);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** Reads the last corner of each level. A refusal leaves the whole image still to be tried. */
  private static void readBlocks(Path file) {
    try {
      LazyImage image = Installed.FORMATS.openImage(file, CONTEXT);
      for (LazyImage level : Stream.concat(Stream.of(image), image.levels().stream()).toList()) {
        Region all = level.grid().region();
        level.read(
            Region.between(all.dimension(), a -> Math.max(0, all.end(a) - 3), all::end),
            0,
            Workers.SERIAL);
      }
    } catch (InputException | IOException _) {
      // Either is worded for the user.
    }
  }

  private static byte[] mutated(byte[] original, SplittableRandom random) {
    byte[] bytes = original.clone();
    for (int left = 1 + random.nextInt(3); left > 0 && bytes.length > 8; left--) {
      // Headers come first, and matter most.
      int at =
          random.nextInt(random.nextBoolean() ? bytes.length - 8 : Math.min(600, bytes.length - 8));
      long edge = EDGES[random.nextInt(EDGES.length)];
      ByteBuffer buffer =
          ByteBuffer.wrap(bytes)
              .order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      StringBuilder text = new StringBuilder(new String(bytes, StandardCharsets.ISO_8859_1));
      Matcher number = NUMBER.matcher(text);
      int end = Math.min(bytes.length, at + random.nextInt(40));
      switch (random.nextInt(12)) {
        case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        case 1, 2 -> bytes[at] = (byte) random.nextInt();
        case 3 -> buffer.putShort(at & ~1, (short) edge);
        case 4 -> buffer.putInt(at & ~1, (int) edge);
        case 5 -> buffer.putLong(at & ~1, edge);
        case 6 -> bytes = Arrays.copyOf(bytes, at);
        case 7 ->
            bytes =
                latin(
                    random.nextBoolean()
                        ? text.delete(at, end)
                        : text.insert(at, text.substring(at, end)));
        default ->
            bytes =
                number.find(at)
                    ? latin(
                        text.replace(
                            number.start(), number.end(), WORDS.get(random.nextInt(WORDS.size()))))
                    : bytes;
      }
    }
    return bytes;
  }

  private static byte[] latin(StringBuilder text) {
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
