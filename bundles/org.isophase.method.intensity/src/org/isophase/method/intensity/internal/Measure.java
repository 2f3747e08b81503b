package org.isophase.method.intensity.internal;

/** What is optimised. */
enum Measure {
  MEAN_SQUARES,
  CORRELATION,
  LOCAL_CORRELATION,
  MUTUAL_INFORMATION,
  DETAIL_CORRELATION
}
