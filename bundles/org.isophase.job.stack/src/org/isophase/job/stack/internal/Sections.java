package org.isophase.job.stack.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.ImageRecipe;
import org.isophase.assembly.Piece;
import org.isophase.engine.ForkJoin;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.results.ChannelNames;
import org.isophase.results.ImageSets;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.JobContext;

/**
 * The sections that a user has named, in their order.
 *
 * @param backgrounds the value outside each
 * @param thickness that a file of all sections states, or else the size of a pixel
 */
record Sections(
    List<Piece> members,
    List<LargeGrid> grids,
    double[] backgrounds,
    Image kind,
    double thickness) {
  /** One plane of a volume, or one frame of a series, as a picture. */
  private record Plane(ImageRecipe stack, int slice, int frame) implements ImageRecipe {
    @Override
    public LazyImage open(ImageCache cache) throws InputException {
      LazyImage whole = cache.open(stack);
      Region all = whole.grid().region();
      var grid =
          new LargeGrid(
              Region.of(all.length(0), all.length(1)),
              AffineTransform.scaling(whole.grid().spacing(0), whole.grid().spacing(1)));
      Image kind = Blocks.kind(whole.kind(), 1);
      return Blocks.computed(
          grid,
          kind,
          (region, _, workers) -> {
            Region part =
                Region.between(
                    all.dimension(),
                    k -> k < 2 ? region.start(k) : slice,
                    k -> k < 2 ? region.end(k) : slice + 1);
            return whole.read(part, frame, workers).on(grid.part(region));
          });
    }
  }

  private record Seen(LargeGrid grid, Image kind, double background) {}

  /** The files of a folder, or the one that holds all sections. */
  static List<Path> files(Path source, JobContext context) throws InputException {
    Set<Path> earlier =
        ResultFolder.ownedFiles(source).stream()
            .map(file -> file.toAbsolutePath().normalize())
            .collect(Collectors.toSet());
    List<Path> all =
        ImageSets.isSet(source, context.formats())
            ? ImageSets.in(source, context.formats())
            : List.of(source);
    return all.stream()
        .filter(file -> !earlier.contains(file.toAbsolutePath().normalize()))
        .toList();
  }

  static Sections read(
      Path source, List<Path> files, Optional<String> channel, ImageCache cache, Monitor monitor)
      throws InputException {
    List<ImageRecipe> recipes = new ArrayList<>(files.stream().map(ImageRecipe::of).toList());
    List<String> names =
        new ArrayList<>(files.stream().map(file -> String.valueOf(file.getFileName())).toList());
    OptionalDouble thickness = OptionalDouble.empty();
    if (files.size() == 1) {
      ImageRecipe stack = recipes.removeFirst();
      String name = names.removeFirst();
      LazyImage whole = cache.open(stack);
      int slices = whole.grid().region().length(2);
      if (slices > 1 && whole.kind().frames() > 1) {
        throw new InputException(
            source, "it holds both slices and time points", "give one stack of sections");
      }
      for (int i = 0; i < slices * whole.kind().frames(); i++) {
        recipes.add(new Plane(stack, i % slices, i / slices));
        names.add(name + "#" + i);
      }
      thickness = slices > 1 ? OptionalDouble.of(whole.grid().spacing(2)) : thickness;
    }
    if (recipes.size() < 2) {
      throw new InputException(
          source,
          "it holds fewer than two sections",
          "give a folder of sections, or a stack of them");
    }
    IntFunction<Path> fileOf = i -> files.get(Math.min(i, files.size() - 1));
    List<Seen> seen =
        ForkJoin.map(
            recipes.size(),
            monitor,
            "reading sections",
            i -> look(recipes, i, fileOf.apply(i), cache));
    List<Piece> members = new ArrayList<>();
    for (int i = 0; i < seen.size(); i++) {
      Image own = seen.get(i).kind;
      Image first = seen.getFirst().kind;
      if (own.channelCount() != first.channelCount()
          || own.type() != first.type()
          || own.slope() != first.slope()
          || own.intercept() != first.intercept()
          || own.isPhysical() != first.isPhysical()) {
        throw new InputException(
            fileOf.apply(i),
            "it differs from "
                + names.getFirst()
                + " in its channels, its pixel type or in stating a pixel size",
            "save all sections alike, or move it away");
      }
      members.add(
          new Piece(
              names.get(i),
              recipes.get(i),
              channel.isPresent()
                  ? ChannelNames.find(channel.get(), own, fileOf.apply(i))
                  : Piece.ANY));
    }
    return new Sections(
        members,
        seen.stream().map(Seen::grid).toList(),
        seen.stream().mapToDouble(Seen::background).toArray(),
        seen.getFirst().kind,
        thickness.orElse(seen.getFirst().grid.spacing(0)));
  }

  int size() {
    return members.size();
  }

  /** Looks at a section. One that its file holds as a volume of one slice becomes a picture. */
  private static Seen look(List<ImageRecipe> recipes, int i, Path file, ImageCache cache)
      throws InputException {
    LazyImage image = cache.open(recipes.get(i));
    if (image.grid().region().length(2) > 1 || image.kind().frames() > 1) {
      throw new InputException(
          file, "it holds several slices or time points", "give one picture for each section");
    }
    if (image.grid().dimension() > 2) {
      recipes.set(i, new Plane(recipes.get(i), 0, 0));
      image = cache.open(recipes.get(i));
    }
    return new Seen(image.grid(), image.kind(), cache.background(recipes.get(i), file.toString()));
  }
}
