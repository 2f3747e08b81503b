package org.isophase.workbench;

import java.util.Locale;

/** Which of the two images. One that is open alone is the fixed one. */
public enum Role {
  FIXED,
  MOVING;

  /** Its name in lower case, as a sentence has it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
