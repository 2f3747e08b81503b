package org.isophase.results.internal;

import org.isophase.report.Report;

/** The mean Dice coefficient of the label maps that were given for checking, before and after. */
public record DiceChange(double before, double mean) {
  /** The figures in a line. */
  public String describe() {
    return "mean Dice " + Report.number(mean) + "; before, " + Report.number(before);
  }
}
