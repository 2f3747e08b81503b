package org.isophase.results;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.metadata.ChannelLook;

/** Finds the channel that a user has chosen. */
public final class ChannelNames {
  private ChannelNames() {}

  /** The name of each channel of an image; empty where it has none. */
  public static List<String> of(Image image) {
    return image.looks().isEmpty()
        ? Collections.nCopies(image.channelCount(), "")
        : image.looks().stream().map(ChannelLook::name).toList();
  }

  /** The channel with a number from 0, or with a name in any letter case. */
  public static int find(String choice, Image image, Path file) throws InputException {
    List<String> names = of(image);
    return IntStream.concat(
            IntStream.range(0, names.size()).filter(i -> choice.equals(Integer.toString(i))),
            IntStream.range(0, names.size()).filter(i -> choice.equalsIgnoreCase(names.get(i))))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    "it has no channel " + choice,
                    names.stream()
                            .filter(name -> !name.isEmpty())
                            .map(name -> name + ", ")
                            .collect(Collectors.joining("", "give ", ""))
                        + (names.stream().allMatch(String::isEmpty) ? "" : "or ")
                        + "a number from 0 to "
                        + (names.size() - 1)));
  }
}
