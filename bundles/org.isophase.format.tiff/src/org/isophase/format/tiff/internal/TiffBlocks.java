package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.tensor.Workers;

/**
 * One level of an image, read from its tiles or strips. Each read opens the files for itself.
 *
 * @param files closed ones, which spare walking the directories again
 * @param locator finds this level's page for a plane
 */
record TiffBlocks(
    Path path,
    Map<Path, TiffFile> files,
    Stack stack,
    Locator locator,
    LargeGrid grid,
    Image kind,
    int[] blockLengths,
    List<LazyImage> levels)
    implements LazyImage {
  /**
   * TileReader and strips are read in groups that are about this long, as far as they are shorter.
   */
  private static final int LEAST_EDGE = 512;

  /** No pyramid has more levels, and a file with more pages of other sizes is something else. */
  private static final int MOST_LEVELS = 32;

  /** Finds a page. */
  @FunctionalInterface
  interface Locator {
    TiffFile.Directory find(TiffFile file, PlaneLocation plane) throws IOException;
  }

  /** An image with the levels that OME keeps below each page, or that slide scanners append. */
  static LazyImage of(Path path, TiffFile file, Stack stack, AffineTransform place, Image kind)
      throws IOException {
    PlaneLocation start = stack.planes().apply(0);
    Page first = Page.of(file, start.page());
    var grid =
        new LargeGrid(
            Region.of(
                Arrays.copyOf(
                    new int[] {first.width(), first.height(), stack.slices()}, place.dimension())),
            place);
    Map<Path, TiffFile> files = new ConcurrentHashMap<>(Map.of(start.file(), file));
    List<Locator> others = new ArrayList<>();
    for (int i = 0; i < Math.min(MOST_LEVELS, first.tags().count(TiffTag.SUB_DIRECTORIES)); i++) {
      int level = i;
      others.add((own, plane) -> own.below(plane.page(), level));
    }
    List<Integer> finest = file.kinds().getFirst();
    if (others.isEmpty()
        && stack.planeCount() == stack.channels()
        && finest.size() == stack.channels()
        && file.pageCount() <= MOST_LEVELS * finest.size()) {
      // Each level has a page for each channel.
      Map<String, List<Integer>> sizes = new LinkedHashMap<>();
      for (int index = 0; index < file.pageCount(); index++) {
        sizes.computeIfAbsent(file.page(index).kind(), _ -> new ArrayList<>()).add(index);
      }
      sizes.values().stream()
          .filter(pages -> pages.size() == finest.size() && finest.contains(start.page()))
          .forEach(
              pages ->
                  others.add((own, plane) -> own.page(pages.get(finest.indexOf(plane.page())))));
    }
    List<LazyImage> levels = new ArrayList<>();
    for (Locator locator : others) {
      TiffFile.Directory tags = locator.find(file, start);
      if (tags.has(TiffTag.TILE_WIDTH)
          && tags.number(TiffTag.SAMPLES, 1) == first.samples()
          && tags.number(TiffTag.BITS, 1) == first.tags().number(TiffTag.BITS, 1)
          && coarser(grid, tags.number(TiffTag.WIDTH, 0), tags.number(TiffTag.HEIGHT, 0))
                  .orElse(null)
              instanceof LargeGrid coarse) {
        levels.add(
            new TiffBlocks(
                path,
                files,
                stack,
                locator,
                coarse,
                kind,
                lengths(Page.of(file, tags), coarse),
                List.of()));
      }
    }
    levels.sort(Comparator.comparingDouble((LazyImage level) -> level.grid().spacing(0)));
    return new TiffBlocks(
        path,
        files,
        stack,
        (own, plane) -> own.page(plane.page()),
        grid,
        kind,
        lengths(first, grid),
        List.copyOf(levels));
  }

  /** The grid of a page that shows the same with fewer pixels; a label's photograph has none. */
  private static Optional<LargeGrid> coarser(LargeGrid grid, int width, int height) {
    Region all = grid.region();
    double ratio = (double) all.length(0) / width;
    if (width < 1
        || height < 1
        || ratio <= 1
        || Math.abs(all.length(1) / ratio - height) > 1.5 + (double) height / width) {
      return Optional.empty();
    }
    double factor =
        Math.abs(all.length(0) / Math.rint(ratio) - width) < 1 ? Math.rint(ratio) : ratio;
    int n = grid.dimension();
    return Optional.of(
        new LargeGrid(
            Region.of(Arrays.copyOf(new int[] {width, height, all.length(2)}, n)),
            AffineTransform.scaling(factor, factor)
                .then(AffineTransform.translation((factor - 1) / 2, (factor - 1) / 2))
                .withDimension(n)
                .then(grid.indexToPhysical())));
  }

  private static int[] lengths(Page page, LargeGrid grid) throws IOException {
    int[] tile = page.isPlain() ? new int[] {1, 1} : page.tile();
    int width = Math.min(page.width(), Math.max(1, LEAST_EDGE / tile[0]) * tile[0]);
    int height =
        Math.min(page.height(), Math.max(1, LEAST_EDGE * LEAST_EDGE / width / tile[1]) * tile[1]);
    return Arrays.copyOf(new int[] {width, height, 1}, grid.dimension());
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    Objects.checkIndex(frame, stack.frames());
    Image block = Blocks.blank(this, region);
    var context = new FormatContext(workers, _ -> {});
    for (int slice = region.start(2); slice < region.end(2); slice++) {
      for (int channel = 0; channel < stack.channels(); channel++) {
        workers.checkCancelled();
        PlaneLocation plane =
            stack.planes().apply((frame * stack.slices() + slice) * stack.channels() + channel);
        List<Samples> volumes =
            block.planes().subList(channel * stack.samples(), (channel + 1) * stack.samples());
        int depth = slice - region.start(2);
        Damage.carried(path, () -> read(plane, region, volumes, depth, context));
      }
    }
    return block;
  }

  private Page read(
      PlaneLocation plane, Region region, List<Samples> volumes, int depth, FormatContext context)
      throws IOException, InputException {
    TiffFile known = files.get(plane.file());
    try (TiffFile file = known == null ? TiffFile.open(plane.file()) : known.reopened()) {
      files.putIfAbsent(plane.file(), file);
      Page page = Page.of(file, locator.find(file, plane));
      if (page.width() != grid.region().length(0)
          || page.height() != grid.region().length(1)
          || page.type() != kind.type()
          || page.samples() < plane.sample() + volumes.size()) {
        throw new Damage(
            "its pages differ in size or type", "save the image that you want on its own");
      }
      new TileReader(page, plane, region, volumes, depth, context)
          .read(Optional.of(files.getOrDefault(plane.file(), file)));
      return page;
    }
  }
}
