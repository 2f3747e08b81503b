package org.isophase.verdict.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.Uncertainty;
import org.isophase.api.Verdict;

/** What the checks have found so far. */
public final class Findings {
  private final List<Doubt> doubts = new ArrayList<>();
  private Evidence evidence = Evidence.NONE;

  private Optional<Uncertainty> uncertainty = Optional.empty();
  private final String unit;

  /** Starts with nothing found. Lengths have this unit. */
  public Findings(String unit) {
    this.unit = unit;
  }

  String unit() {
    return unit;
  }

  /** A length to two figures, with its unit. */
  String length(double value) {
    return new BigDecimal(value, new MathContext(2)).toPlainString() + " " + unit;
  }

  void uncertainty(Uncertainty map) {
    uncertainty = Optional.of(map);
  }

  /** Adds a reason for distrust. */
  public void doubt(Doubt doubt) {
    doubts.add(doubt);
  }

  void figure(String name, double value, String unit) {
    evidence = evidence.withFigure(name, value, unit);
  }

  void note(String sentence) {
    evidence = evidence.withNote(sentence);
  }

  void plot(Plot plot) {
    evidence = evidence.withPlot(plot);
  }

  /** Whether no check has had a doubt yet. A dear check may save its work if one has. */
  boolean isClean() {
    return doubts.isEmpty();
  }

  /** The verdict that follows. */
  public Verdict verdict() {
    Verdict verdict = Verdict.of(doubts, evidence);
    return uncertainty.map(verdict::withUncertainty).orElse(verdict);
  }
}
