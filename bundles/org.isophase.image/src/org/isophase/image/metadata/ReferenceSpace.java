package org.isophase.image.metadata;

import java.util.Locale;

/** What a grid's coordinates refer to, in the order of NIfTI's codes from 1. */
public enum ReferenceSpace {
  /** The instrument, or nothing in particular. */
  SCANNER,
  /** Another image. */
  ALIGNED,
  /** The atlas of Talairach and Tournoux. */
  TALAIRACH,
  /** MNI 152. */
  MNI,
  /** Any other template. */
  TEMPLATE;

  /** The name in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
