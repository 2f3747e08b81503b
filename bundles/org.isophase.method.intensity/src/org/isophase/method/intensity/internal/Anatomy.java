package org.isophase.method.intensity.internal;

/** How freely a field may bend, and how the scans are compared to that end. */
enum Anatomy {
  /** Decide from how well the coarse levels can be matched. */
  AUTO,
  /** One body that has moved: a smooth field, in any contrast and under any shading. */
  SAME,
  /** Two bodies in one contrast: a supple field, guided by brightness as well as by edges. */
  DIFFERENT
}
