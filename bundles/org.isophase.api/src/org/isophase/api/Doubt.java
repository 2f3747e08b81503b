package org.isophase.api;

import java.util.Optional;

/**
 * A reason to distrust a result, with what to do about it. Immutable.
 *
 * @param finding what was found
 * @param remedy what to do
 */
public record Doubt(String finding, Optional<Remedy> remedy, Optional<double[]> place) {

  /** A finding, in whole sentences, for which there is no remedy or which holds its own. */
  public static Doubt of(String finding) {
    return new Doubt(finding, Optional.empty(), Optional.empty());
  }

  /** A finding, in whole sentences, and its remedy. */
  public static Doubt of(String finding, Remedy remedy) {
    return new Doubt(finding, Optional.of(remedy), Optional.empty());
  }

  /** This doubt about one place, in the coordinates of the fixed image. */
  public Doubt at(double... point) {
    return new Doubt(finding, remedy, Optional.of(point.clone()));
  }

  /** This doubt with words in front, such as the name of the scan that it concerns. */
  public Doubt prefixed(String words) {
    return new Doubt(words + finding, remedy, place);
  }

  /** Where in the fixed image to look, if the doubt has a place. */
  public Optional<double[]> place() {
    return place.map(double[]::clone);
  }

  /** Whole sentences in a front end's words. */
  public String text(Wording wording) {
    String clause = remedy.map(advice -> advice.text(wording)).orElse("");
    return clause.isEmpty()
        ? finding
        : finding + " " + Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + ".";
  }

  @Override
  public String toString() {
    return text(Wording.PLAIN);
  }
}
