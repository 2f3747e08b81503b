package org.isophase.image.metadata;

/** What the values of an image stand for, which decides how they are resampled. */
public enum Meaning {
  /** Measurements, which may be blended. */
  INTENSITIES,
  /** Names of regions, as the file or the user states. They are copied and never blended. */
  LABELS,
  /** Labels to judge by the file's name or its values. A written file does not state it. */
  APPARENT_LABELS,
  /** A channel for each axis of LPS. They turn with the anatomy and keep their length. */
  VECTORS,
  /** Vectors of arbitrary sign, such as eigenvectors. Blending would cancel them. */
  ORIENTATIONS,
  /** Symmetric tensors in LPS, as the channels xx, xy, yy and, in space, xz, yz, zz. */
  TENSORS;

  /** Whether the values name things. */
  public boolean isLabels() {
    return this == LABELS || this == APPARENT_LABELS;
  }

  /** Whether the channels are components that turn with the anatomy. */
  public boolean turns() {
    return this == VECTORS || this == ORIENTATIONS || this == TENSORS;
  }

  /** Whether a voxel with this meaning can have that many numbers. */
  boolean allows(int count) {
    return !turns() || count == 3 || count == (this == TENSORS ? 6 : 2);
  }
}
