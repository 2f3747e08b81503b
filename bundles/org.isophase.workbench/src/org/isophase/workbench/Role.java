package org.isophase.workbench;

import java.util.Locale;

/** Which of the two images. One that is open alone is the fixed one. */
public enum Role {
  FIXED,
  MOVING;

  /** The role of the other image. */
  public Role other() {
    return this == FIXED ? MOVING : FIXED;
  }

  /** Its name in lower case, as a sentence has it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
