package org.isophase.image.metadata;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What an image's file said of it, beyond its grid and its numbers. Resampling keeps it true.
 *
 * @param looks one for each channel, or none
 * @param gradients of a diffusion series, with an entry for each frame
 * @param statesSlices whether the file says that its third axis is one of space, so that it is no
 *     movie
 * @param fields what only a format understands and writes back, in the order of the keys. A key
 *     starts with the format's id, as {@code nifti.slice_code} does.
 */
public record Metadata(
    Meaning meaning,
    List<ChannelLook> looks,
    Optional<GradientTable> gradients,
    boolean statesSlices,
    Map<String, String> fields) {
  /** Intensities of which nothing more is known. */
  public static final Metadata NONE =
      new Metadata(Meaning.INTENSITIES, List.of(), Optional.empty(), false, Map.of());

  /** Copies the collections. */
  public Metadata {
    looks = List.copyOf(looks);
    fields = Collections.unmodifiableMap(new TreeMap<>(fields));
  }

  /** Without whatever does not fit an image of so many channels and frames, or of offsets. */
  public Metadata fitted(boolean offsets, int count, int frames) {
    Meaning stated = offsets && !meaning.turns() ? Meaning.VECTORS : meaning;
    Meaning fitting = stated.allows(count) ? stated : Meaning.INTENSITIES;
    boolean looksFit =
        looks.isEmpty() || looks.size() == count && !looks.stream().allMatch(ChannelLook::isBlank);
    boolean gradientsFit = gradients.isEmpty() || gradients.get().size() == frames;
    return fitting == meaning && looksFit && gradientsFit
        ? this
        : new Metadata(
            fitting,
            looksFit ? looks : List.of(),
            gradientsFit ? gradients : Optional.empty(),
            statesSlices,
            fields);
  }
}
