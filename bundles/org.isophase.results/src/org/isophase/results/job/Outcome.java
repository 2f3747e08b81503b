package org.isophase.results.job;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.isophase.api.Verdict;

/** What a job tells its user when it has ended. Immutable; start from {@link #DONE}. */
public final class Outcome {
  /** The work is done, and there is nothing to add. */
  public static final Outcome DONE = new Outcome();

  private Map<String, String> facts = Map.of();
  private Optional<Verdict> verdict = Optional.empty();
  private List<String> errors = List.of();
  private Optional<Path> folder = Optional.empty();
  private Optional<Path> image = Optional.empty();

  private Outcome() {}

  /** This outcome with a short labelled line. */
  public Outcome withFact(String label, String text) {
    return withFacts(Map.of(label, text));
  }

  /** This outcome with labelled lines, in the map's order. */
  public Outcome withFacts(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(facts);
    all.putAll(more);
    return changed(outcome -> outcome.facts = Collections.unmodifiableMap(all));
  }

  /** This outcome with a verdict. */
  public Outcome withVerdict(Verdict passed) {
    return changed(outcome -> outcome.verdict = Optional.of(passed));
  }

  /** This outcome with a line for each item that was refused while the others were done. */
  public Outcome withErrors(List<String> lines) {
    return changed(outcome -> outcome.errors = List.copyOf(lines));
  }

  /** This outcome with its result folder, which holds a report. */
  public Outcome withFolder(Path written) {
    return changed(outcome -> outcome.folder = Optional.of(written));
  }

  /** This outcome with the image that a viewer should offer. */
  public Outcome withImage(Path written) {
    return changed(outcome -> outcome.image = Optional.of(written));
  }

  /** The labelled lines, in order. */
  public Map<String, String> facts() {
    return facts;
  }

  /** The verdict; empty if the job estimates nothing. */
  public Optional<Verdict> verdict() {
    return verdict;
  }

  /** The items that were refused. */
  public List<String> errors() {
    return errors;
  }

  /** The result folder. */
  public Optional<Path> folder() {
    return folder;
  }

  /** The main image. */
  public Optional<Path> image() {
    return image;
  }

  private Outcome changed(Consumer<Outcome> change) {
    Outcome copy = new Outcome();
    copy.facts = facts;
    copy.verdict = verdict;
    copy.errors = errors;
    copy.folder = folder;
    copy.image = image;
    change.accept(copy);
    return copy;
  }
}
