package org.isophase.format.dicom.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/**
 * Parts a series into its images. Magnitude and phase, echoes, energy windows and detectors show
 * the same places, but are no points in time.
 */
final class Kinds {
  private static final int MOST = 1000;
  private static final Trait NONE = new Trait(0, "");

  /** The words of an image type that name what is shown, the most useful to register first. */
  private static final List<String> SHOWN =
      List.of(
          "water=W|WATER",
          "in phase=IP|IN_?PHASE",
          "opposed phase=OP|OUT_?(OF_)?PHASE|OPP_PHASE",
          "fat=F|FAT",
          "ADC=E?ADC.*",
          "FA=FA",
          "field map=B[01]( MAP)?|FIELD_MAP",
          "real=R|REAL",
          "imaginary=I|IMAGINARY",
          "phase=P|PHASE|PHASE MAP|VELOCITY( MAP)?");

  private static final List<Pattern> WORDS =
      SHOWN.stream()
          .map(entry -> Pattern.compile("\\\\(" + entry.split("=")[1] + ")\\\\"))
          .toList();
  private static final Set<String> RADIOGRAPHS = Set.of("CR", "DX", "MG");
  private static final List<String> GE_COMPONENTS = List.of("M", "P", "R", "I");

  /** One facet of what a picture shows. The lowest rank is read unless the user chooses. */
  record Trait(double rank, String name) {}

  /** One image: the files that have a part in it, each with just those slices. */
  record Kind(String name, List<Instance> instances) {}

  private record Part(String name, List<Slice> slices) {}

  private Kinds() {}

  static List<Trait> traits(Dataset frame, int index) {
    double component = frame.hint(Tag.GE_COMPONENT);
    String type = frame.text(frame.has(Tag.FRAME_TYPE) ? Tag.FRAME_TYPE : Tag.IMAGE_TYPE);
    String words =
        String.join(
            "\\",
            type,
            frame.text(Tag.COMPLEX_COMPONENT),
            component < GE_COMPONENTS.size() ? GE_COMPONENTS.get((int) component) : "",
            "");
    int[] shown =
        IntStream.range(0, WORDS.size()).filter(i -> WORDS.get(i).matcher(words).find()).toArray();
    return List.of(
        type.startsWith("DERIVED") ? new Trait(1, "derived") : NONE,
        shown.length == 0
            ? new Trait(-1, "magnitude")
            : new Trait(
                shown[shown.length - 1],
                Arrays.stream(shown)
                    .mapToObj(i -> SHOWN.get(i).split("=")[0])
                    .collect(Collectors.joining(" "))),
        numbered("echo ", frame.hint(Tag.ECHO_NUMBER), ""),
        numbered(
            "echo at ",
            frame.hint(
                frame.has(Tag.EFFECTIVE_ECHO_TIME) ? Tag.EFFECTIVE_ECHO_TIME : Tag.ECHO_TIME),
            " ms"),
        numbered("energy window ", frame.element(Tag.ENERGY_WINDOW_VECTOR, index), ""),
        numbered("detector ", frame.element(Tag.DETECTOR_VECTOR, index), ""),
        numbered("stack ", frame.hint(Tag.STACK), ""),
        isWhole(frame) ? numbered("instance ", frame.hint(Tag.INSTANCE_NUMBER), "") : NONE);
  }

  /** A facet parts a series only if it tells pictures at one place apart. */
  static List<Kind> of(List<Instance> series) {
    List<Part> parts =
        byOrientation(series.stream().flatMap(instance -> instance.slices().stream()).toList());
    for (int facet = 0; facet < series.getFirst().slices().getFirst().traits().size(); facet++) {
      int current = facet;
      parts = parts.stream().flatMap(part -> split(part, current)).toList();
      checkCount(parts.size());
    }
    return parts.stream().map(part -> kind(part, series)).toList();
  }

  private static Kind kind(Part part, List<Instance> series) {
    Set<Slice> own = Collections.newSetFromMap(new IdentityHashMap<>());
    own.addAll(part.slices);
    return new Kind(
        part.name,
        series.stream()
            .map(
                instance ->
                    instance.with(instance.slices().stream().filter(own::contains).toList()))
            .filter(instance -> !instance.slices().isEmpty())
            .toList());
  }

  /** The largest stack comes first; the others are likely its localisers. */
  private static List<Part> byOrientation(List<Slice> slices) {
    List<List<Slice>> stacks = new ArrayList<>();
    for (Slice slice : slices) {
      stacks.stream()
          .filter(stack -> stack.getFirst().isParallel(slice))
          .findFirst()
          .ifPresentOrElse(
              stack -> stack.add(slice), () -> stacks.add(new ArrayList<>(List.of(slice))));
      checkCount(stacks.size());
    }
    stacks.sort(Comparator.comparingInt(stack -> -stack.size()));
    return IntStream.range(0, stacks.size())
        .mapToObj(i -> new Part(stacks.size() > 1 ? "orientation " + (i + 1) : "", stacks.get(i)))
        .toList();
  }

  private static Stream<Part> split(Part part, int facet) {
    Function<Slice, Trait> trait = slice -> slice.traits().get(facet);
    if (part.slices.stream().map(trait).distinct().count() == 1
        || SliceStack.places(part.slices).stream()
            .allMatch(place -> place.stream().map(trait).distinct().count() == 1)) {
      return Stream.of(part);
    }
    return part.slices.stream().collect(Collectors.groupingBy(trait)).entrySet().stream()
        .sorted(
            Map.Entry.comparingByKey(
                Comparator.comparingDouble(Trait::rank).thenComparing(Trait::name)))
        .map(entry -> new Part((part.name + " " + entry.getKey().name).strip(), entry.getValue()));
  }

  /** A film, a dose grid or a radiograph is complete in one file, though its series has others. */
  private static boolean isWhole(Dataset frame) {
    return frame.hint(Tag.FRAMES) > 1
            && (frame.has(Tag.FRAME_INCREMENT_POINTER) || frame.has(Tag.FRAME_TIME))
        || RADIOGRAPHS.contains(frame.text(Tag.MODALITY));
  }

  private static Trait numbered(String before, double number, String after) {
    return Double.isFinite(number)
        ? new Trait(number, before + Numbers.spelled("", number) + after)
        : NONE;
  }

  private static void checkCount(int count) {
    Damage.unless(count <= MOST, "it holds more than the limit of a thousand kinds of image");
  }
}
