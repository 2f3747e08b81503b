package org.isophase.format.tiff.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.io.TempDir;

/** Reads the files that tests build, and notes the warnings. */
abstract class TiffCase {
  static final TiffFormat FORMAT = new TiffFormat();

  final List<String> warnings = new ArrayList<>();
  final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  Image read(Tiff tiff) throws Exception {
    return FORMAT.read(tiff.write(folder.resolve("a.tif")), context);
  }

  /** The value of each slice; bars part the frames, and slashes the channels. */
  static String values(Image image) {
    int area = image.grid().shape().length(0) * image.grid().shape().length(1);
    StringJoiner channels = new StringJoiner("/");
    for (int channel = 0; channel < image.channelCount(); channel++) {
      StringJoiner frames = new StringJoiner("|");
      for (int frame = 0; frame < image.frames(); frame++) {
        Samples plane = image.plane(channel, frame);
        frames.add(
            IntStream.range(0, plane.count() / area)
                .mapToObj(slice -> Long.toString((long) plane.get(slice * area)))
                .collect(Collectors.joining(" ")));
      }
      channels.add(frames.toString());
    }
    return channels.toString();
  }

  /** There is one warning with these words, or none if there are no words. */
  void assertWarned(String words) {
    assertEquals(words.isEmpty() ? 0 : 1, warnings.size(), warnings.toString());
    assertTrue(String.join("", warnings).contains(words), warnings.toString());
  }

  static void assertMicrometres(Image image, double... spacings) {
    assertTrue(image.isPhysical());
    assertArrayEquals(spacings, Vectors.times(image.grid().spacings(), 1000), 1e-4);
  }
}
