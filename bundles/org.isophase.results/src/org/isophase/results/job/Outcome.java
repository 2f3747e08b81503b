package org.isophase.results.job;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Verdict;

/**
 * What a job tells its user when it has ended. Start from {@link #DONE}.
 *
 * @param facts short labelled lines, in order
 * @param verdict empty if the job estimates nothing
 * @param errors a line for each item that was refused while the others were done
 * @param folder the result folder, which holds a report
 * @param image the image that a viewer should offer
 */
public record Outcome(
    Map<String, String> facts,
    Optional<Verdict> verdict,
    List<String> errors,
    Optional<Path> folder,
    Optional<Path> image) {
  /** The work is done, and there is nothing to add. */
  public static final Outcome DONE =
      new Outcome(Map.of(), Optional.empty(), List.of(), Optional.empty(), Optional.empty());

  /** This outcome with a short labelled line. */
  public Outcome withFact(String label, String text) {
    return withFacts(Map.of(label, text));
  }

  /** This outcome with labelled lines, in the map's order. */
  public Outcome withFacts(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(facts);
    all.putAll(more);
    return new Outcome(Collections.unmodifiableMap(all), verdict, errors, folder, image);
  }

  /** This outcome with a verdict. */
  public Outcome withVerdict(Verdict passed) {
    return new Outcome(facts, Optional.of(passed), errors, folder, image);
  }

  /** This outcome with the items that were refused. */
  public Outcome withErrors(List<String> lines) {
    return new Outcome(facts, verdict, List.copyOf(lines), folder, image);
  }

  /** This outcome with its result folder. */
  public Outcome withFolder(Path written) {
    return new Outcome(facts, verdict, errors, Optional.of(written), image);
  }

  /** This outcome with its main image. */
  public Outcome withImage(Path written) {
    return new Outcome(facts, verdict, errors, folder, Optional.of(written));
  }
}
