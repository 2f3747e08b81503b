package org.isophase.job.merge.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.ImageRecipe;
import org.isophase.assembly.Piece;
import org.isophase.assembly.Stitcher;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.results.ChannelNames;
import org.isophase.results.ImageSets;
import org.isophase.results.job.JobContext;

/**
 * One image that is merged: a staining round, or one channel of a single input.
 *
 * @param channels those of its image that it gives
 * @param looks of those channels
 * @param background the value outside it
 * @param own the verdict on its tiles
 */
record Stain(
    Piece member,
    LargeGrid grid,
    Image kind,
    int[] channels,
    List<ChannelLook> looks,
    double background,
    Verdict own) {
  private static final List<String> COLOURS = List.of("red", "green", "blue");

  /** Whether an input is a folder or a list of tiles. */
  static boolean isTiles(Path input, JobContext context) {
    return ImageSets.isSet(input, context.formats()) || ImageSets.isTable(input);
  }

  static List<Stain> read(
      List<Path> inputs,
      Optional<String> channel,
      Stitcher stitcher,
      ImageCache cache,
      Monitor monitor)
      throws InputException {
    List<String> names = ImageSets.names(inputs);
    List<Stain> rounds = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      Path input = inputs.get(i);
      Monitor part = monitor.part((double) i / inputs.size(), (i + 1.0) / inputs.size());
      Stitcher.Mosaic source =
          isTiles(input, cache.context())
              ? stitcher.stitch(input, channel, cache.context().withMonitor(part))
              : new Stitcher.Mosaic(ImageRecipe.of(input), Verdict.ALIGNED);
      LazyImage image = cache.open(source.recipe());
      Image kind = image.kind();
      if (kind.meaning().turns()
          || kind.channels() == Channels.COMPLEX
          || kind.channels() == Channels.DISPLACEMENT) {
        throw new InputException(
            input, "its channels are parts of one value, and no dyes", "align it with register");
      }
      if (i > 0) {
        check(input, image, rounds.getFirst());
      }
      // Opacity is no measurement.
      int[] channels = IntStream.range(0, kind.colourCount()).toArray();
      String name = names.get(i);
      rounds.add(
          new Stain(
              new Piece(
                  name,
                  source.recipe(),
                  channel.isPresent() ? ChannelNames.find(channel.get(), kind, input) : Piece.ANY),
              image.grid(),
              kind,
              channels,
              Arrays.stream(channels).mapToObj(own -> look(kind, own, name)).toList(),
              cache.background(source.recipe(), input.toString()),
              source.verdict()));
    }
    return rounds.size() == 1
        ? rounds.getFirst().split(inputs.getFirst())
        : onSharedChannel(rounds);
  }

  /** A round for each channel. */
  private List<Stain> split(Path input) throws InputException {
    if (channels.length < 2) {
      throw new InputException(
          input, "it has only one channel", "give several images, or one with several channels");
    }
    return Arrays.stream(channels)
        .mapToObj(
            i ->
                new Stain(
                    new Piece(looks.get(i).name(), member.recipe(), i),
                    grid,
                    kind,
                    new int[] {i},
                    List.of(looks.get(i)),
                    background,
                    i == 0 ? own : Verdict.ALIGNED))
        .toList();
  }

  /** Unless the user has chosen, a dye that every round names is matched. */
  private static List<Stain> onSharedChannel(List<Stain> rounds) {
    Optional<String> shared =
        ChannelNames.of(rounds.getFirst().kind).stream()
            .filter(name -> name.matches("(?i).*(dapi|hoechst|dna|nuclei|draq).*"))
            .filter(
                name ->
                    rounds.stream().allMatch(round -> ChannelNames.of(round.kind).contains(name)))
            .findFirst();
    if (shared.isEmpty() || rounds.getFirst().member.channel() != Piece.ANY) {
      return rounds;
    }
    return rounds.stream()
        .map(
            round ->
                new Stain(
                    new Piece(
                        round.member.name(),
                        round.member.recipe(),
                        ChannelNames.of(round.kind).indexOf(shared.get())),
                    round.grid,
                    round.kind,
                    round.channels,
                    round.looks,
                    round.background,
                    round.own))
        .toList();
  }

  /** A channel that has no name is called after its file. */
  private static ChannelLook look(Image kind, int channel, String stem) {
    ChannelLook given = kind.looks().isEmpty() ? ChannelLook.BLANK : kind.looks().get(channel);
    if (kind.channels().isColour()) {
      return ChannelLook.BLANK.as(
          stem + " " + COLOURS.get(channel), OptionalInt.of(0xff0000 >> 8 * channel));
    }
    String name = kind.channels() == Channels.MULTIPLE ? stem + " " + channel : stem;
    return given.name().isEmpty() ? given.as(name, given.colour()) : given;
  }

  private static void check(Path input, LazyImage image, Stain first) throws InputException {
    if (image.grid().dimension() != first.grid.dimension()
        || image.kind().frames() != first.kind.frames()) {
      throw new InputException(
          input,
          "it has another number of dimensions or time points than " + first.member.name(),
          "give images of one kind");
    }
    if (image.kind().isPhysical() != first.kind.isPhysical()) {
      throw new InputException(
          input,
          "only one of it and " + first.member.name() + " states the size of its pixels",
          "state it in both files, or in neither");
    }
  }
}
