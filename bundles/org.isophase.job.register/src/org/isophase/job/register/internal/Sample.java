package org.isophase.job.register.internal;

import java.util.List;
import java.util.Locale;
import org.isophase.api.format.InputException;
import org.isophase.results.Output;
import org.isophase.results.job.JobContext;

/** The data of one tutorial, with the truth that its results can be compared against. */
abstract class Sample {
  /** The table of true values. */
  static final String TRUTH = "truth.csv";

  /** What the data show, in a line. */
  final String subject;

  /** Every file that {@link #write} makes. */
  final List<String> names;

  Sample(String subject, List<String> names) {
    this.subject = subject;
    this.names = names;
  }

  /** Makes the data. The same bytes come out every time. */
  abstract void write(Output output, JobContext context) throws InputException;

  /** A true value, with no more decimals than a reader can use. */
  static String cell(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }
}
