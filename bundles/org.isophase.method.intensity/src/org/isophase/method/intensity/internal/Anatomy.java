package org.isophase.method.intensity.internal;

/** How freely a field may bend. */
enum Anatomy {
  /** As freely as finer detail bears out. */
  AUTO,
  /**
   * One body that has moved: a smooth or an elastic field, in any contrast and under any shading.
   */
  SAME,
  /** Two bodies in one contrast: a supple field, guided by brightness as well as by edges. */
  DIFFERENT
}
