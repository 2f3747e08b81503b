package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;

/**
 * The images of a file. Each is worked out only when it is chosen.
 *
 * @param own those that lie in this very file, the likeliest first; the rest lie in others of its
 *     set
 * @param measured whether a colour table only tints the values, as in a microscope's file
 */
record Contents(List<Position> positions, List<Integer> own, boolean measured, Stacks stacks) {
  /** Works out one image. */
  @FunctionalInterface
  interface Stacks {
    Stack of(int position) throws IOException;
  }

  /** Works out what the first page of a file describes; empty if it is not of this dialect. */
  @FunctionalInterface
  private interface Dialect {
    Optional<Contents> read(Source source) throws IOException, InputException;
  }

  /** Some files speak several, so the one that says most comes first. */
  private static final List<Dialect> DIALECTS =
      List.of(
          OmeSet::read,
          Confocal::lsm,
          Confocal::fluoView,
          MetaMorph::read,
          ImageJ::read,
          Akoya::read,
          OlympusSis::read,
          ScanImage::read,
          Shaped::read);

  static Contents of(Source source) throws IOException, InputException {
    for (Dialect dialect : DIALECTS) {
      Optional<Contents> found = dialect.read(source);
      if (found.isPresent()) {
        return found.get();
      }
    }
    return plain(source);
  }

  /** A microscope's images, which all lie in the pages that are like the first. */
  static Contents of(Source source, PageOrder axes, Calibration scale) throws IOException {
    IntFunction<PlaneLocation> stored = source.planes(axes.count());
    int samples = source.samples();
    List<Integer> all = IntStream.range(0, axes.length('P')).boxed().toList();
    return new Contents(
        Collections.nCopies(all.size(), Position.of("")),
        all,
        true,
        position -> axes.stack(position, samples, stored, scale));
  }

  /** The same with a stage's x, y and perhaps z for each position, in millimetres. */
  Contents staged(IntFunction<double[]> stages) {
    return new Contents(
        IntStream.range(0, positions.size())
            .mapToObj(i -> staged(positions.get(i), stages.apply(i)))
            .toList(),
        own,
        measured,
        stacks);
  }

  /** A position with the leading coordinates that are known, if those are two at least. */
  static Position staged(Position position, double[] stage) {
    double[] known = Arrays.stream(stage).takeWhile(Double::isFinite).toArray();
    return known.length < 2 ? position : position.withStage(known);
  }

  /** The image that the user chose, or else the likeliest. */
  Stack chosen(Path file, FormatContext context) throws IOException, InputException {
    OptionalInt chosen = context.position(file, positions.size());
    if (chosen.isEmpty() && own.size() > 1) {
      context.warn(
          file,
          "it holds "
              + own.size()
              + " positions or images, and as none was chosen, position "
              + own.getFirst()
              + " is read");
    }
    return stacks.of(chosen.orElse(own.getFirst()));
  }

  /**
   * Pages of one size are slices, as ImageJ takes them. Of several sizes, the largest is the image,
   * and the others are likely its thumbnails.
   */
  static Contents plain(Source source) throws IOException {
    TiffFile file = source.file();
    List<List<Integer>> kinds = file.kinds();
    if (source.tags().has(TiffTag.MICRO_MANAGER) && source.pages().size() > 1) {
      source.warn(
          "Micro-Manager keeps the channels, times and positions of its pages in another file, so"
              + " all are taken for slices");
    }
    double[] areas = new double[kinds.size()];
    for (int kind = 0; kind < areas.length; kind++) {
      TiffFile.Directory tags = file.page(kinds.get(kind).getFirst());
      areas[kind] = (double) tags.number(TiffTag.WIDTH, 0) * tags.number(TiffTag.HEIGHT, 0);
    }
    return new Contents(
        Collections.nCopies(areas.length, Position.of("")),
        IntStream.range(0, areas.length)
            .boxed()
            .sorted(Comparator.comparingDouble(kind -> -areas[kind]))
            .toList(),
        false,
        kind -> {
          List<Integer> pages = kinds.get(kind);
          Page first = Page.of(file, pages.getFirst());
          return new Stack(
              first.samples(),
              1,
              pages.size(),
              1,
              plane -> new PlaneLocation(file.path(), pages.get(plane), 0, 0),
              Resolution.of(first.tags(), source::warn));
        });
  }
}
