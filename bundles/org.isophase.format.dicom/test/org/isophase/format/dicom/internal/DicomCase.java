package org.isophase.format.dicom.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.image.Image;
import org.isophase.image.ScalarImage;
import org.isophase.io.Numbers;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.io.TempDir;

/** Reads the files that tests build, and notes the warnings. */
abstract class DicomCase {
  static final DicomFormat FORMAT = new DicomFormat();

  final List<String> warnings = new ArrayList<>();
  final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  Image read(Item item) throws Exception {
    return FORMAT.read(item.write(folder.resolve("a.dcm")), context);
  }

  /**
   * Two slices at each of three times, whose value is ten times the one and the other. The files'
   * names and instance numbers run against time.
   */
  Image series(BiConsumer<Item, Integer> marks) throws Exception {
    for (int n = 0; n < 6; n++) {
      Item item =
          Item.placed(n % 2, 10 * (n / 2) + n % 2).text(0x00080018, n).text(0x00200013, 6 - n);
      marks.accept(item, n);
      item.write(folder.resolve(5 - n + ".dcm"));
    }
    return FORMAT.read(folder, context);
  }

  /** The first value of each slice, with bars between the frames. */
  static String values(Image image) {
    StringJoiner frames = new StringJoiner("|");
    for (int frame = 0; frame < image.frames(); frame++) {
      ScalarImage values = image.values(0, frame, Workers.SERIAL);
      frames.add(
          IntStream.range(0, image.grid().shape().length(2))
              .mapToObj(z -> Numbers.spelled("", values.tensor().get(0, 0, z)))
              .collect(Collectors.joining(" ")));
    }
    return frames.toString();
  }

  /** A warning has these words; there is none if there are no words. */
  void assertWarned(String words) {
    assertTrue(
        words.isEmpty() ? warnings.isEmpty() : warnings.toString().contains(words),
        warnings.toString());
  }
}
