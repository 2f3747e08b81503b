package org.isophase.workbench.internal.state;

import java.util.Locale;

/** Which of the two images. */
public enum Role {
  FIXED,
  MOVING;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
