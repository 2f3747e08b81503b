package org.isophase.results.job;

import java.util.concurrent.CancellationException;
import org.isophase.api.Remedy;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.MethodFailure;

/** Puts whatever ended a job, or one of its items, into one line. */
public final class Failure {
  private Failure() {}

  /** What went wrong and what to do, in a front end's words. */
  public static String describe(Throwable cause, Wording wording) {
    return switch (cause) {
      case InputException refusal -> refusal.text(wording);
      case MethodFailure _ -> String.valueOf(cause.getMessage());
      case CancellationException _ -> "interrupted";
      case OutOfMemoryError _ ->
          "the images need more than the "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB that Java may use; "
              + Remedy.moreMemory(0).text(wording);
      default -> "internal fault (" + cause + "); please report it";
    };
  }
}
