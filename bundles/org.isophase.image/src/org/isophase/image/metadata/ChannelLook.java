package org.isophase.image.metadata;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What a file calls a channel, the light in which it was taken, and how viewers should show it.
 *
 * @param name empty if it has none
 * @param colour red, green and blue in the three low bytes
 * @param excitation the wavelength in nanometres
 * @param emission the wavelength in nanometres
 */
public record ChannelLook(
    String name,
    OptionalInt colour,
    Optional<Window> window,
    OptionalDouble excitation,
    OptionalDouble emission) {
  /** The values that are shown as black and as the full colour. */
  public record Window(double start, double end) {}

  /** A channel of which the file says nothing. */
  public static final ChannelLook BLANK =
      new ChannelLook("", OptionalInt.empty(), Optional.empty());

  /** A channel whose wavelengths are not known. */
  public ChannelLook(String name, OptionalInt colour, Optional<Window> window) {
    this(name, colour, window, OptionalDouble.empty(), OptionalDouble.empty());
  }

  /** Whether the file says nothing of the channel. */
  public boolean isBlank() {
    return equals(BLANK);
  }

  /** The same light and window under another name and colour. */
  public ChannelLook as(String otherName, OptionalInt otherColour) {
    return new ChannelLook(otherName, otherColour, window, excitation, emission);
  }
}
