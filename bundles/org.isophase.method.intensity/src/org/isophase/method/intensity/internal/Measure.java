package org.isophase.method.intensity.internal;

import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;

/** What is optimised. */
enum Measure {
  MEAN_SQUARES,
  CORRELATION,
  LOCAL_CORRELATION,
  MUTUAL_INFORMATION,
  DETAIL_CORRELATION;

  Metric metric() {
    return Metrics.all().get(ordinal());
  }
}
