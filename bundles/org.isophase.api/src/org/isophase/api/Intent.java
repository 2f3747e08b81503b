package org.isophase.api;

/** How much the caller knows of the pose. A method that never searches may ignore it. */
public enum Intent {
  /** The pose may be anything, and a first guess is only one start among others. */
  SEARCH,
  /** The first guess, or else the headers, are near the answer. The contrasts may differ. */
  REFINE,
  /** The scans are neighbours in a series: of one contrast, and with a close first guess. */
  TRACK
}
