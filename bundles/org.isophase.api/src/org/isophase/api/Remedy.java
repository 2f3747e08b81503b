package org.isophase.api;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the user can do about a problem or a doubt. Its advice names no flag and no button; the
 * options that serve it travel beside it, for a {@link Wording} to spell. Immutable.
 *
 * {@snippet :
 * Remedy.of("allow more motion").with("model", "affine").or("give other scans")
 * }
 */
public record Remedy(List<Way> ways) {

  private record Way(String advice, List<OptionValue> options) {}

  /** Advice as a lower-case clause. It should still read well with "with X" after it. */
  public static Remedy of(String advice) {
    return new Remedy(List.of(new Way(advice, List.of())));
  }

  /** The advice to let Java use so many megabytes, or just more if that is 0. */
  public static Remedy moreMemory(long megabytes) {
    return of("allow more").with(OptionValue.MEMORY, megabytes > 0 ? Long.toString(megabytes) : "");
  }

  /** This remedy with an option that serves its last advice. */
  public Remedy with(String key) {
    return with(key, "");
  }

  /** This remedy with an option and its value, which serve its last advice. */
  public Remedy with(String key, String value) {
    Way last = ways.getLast();
    return new Remedy(
        Evidence.append(
            ways.subList(0, ways.size() - 1),
            new Way(last.advice, Evidence.append(last.options, OptionValue.of(key, value)))));
  }

  /** This remedy and another way out. */
  public Remedy or(String advice) {
    return or(of(advice));
  }

  /** This remedy and other ways out. */
  public Remedy or(Remedy other) {
    return new Remedy(Stream.concat(ways.stream(), other.ways.stream()).toList());
  }

  /** Every option that it names, so that a front end can offer to set them. */
  public List<OptionValue> options() {
    return ways.stream().flatMap(way -> way.options.stream()).toList();
  }

  /** A lower-case clause in a front end's words. */
  public String text(Wording wording) {
    return ways.stream()
        .map(way -> way.options.isEmpty() ? way.advice : wording.advise(way.advice, way.options))
        .collect(Collectors.joining(", or "));
  }

  @Override
  public String toString() {
    return text(Wording.PLAIN);
  }
}
