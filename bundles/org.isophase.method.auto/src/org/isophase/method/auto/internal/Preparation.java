package org.isophase.method.auto.internal;

import org.isophase.api.RegistrationRequest;
import org.isophase.tensor.Workers;

/** Decides what to ignore in a pair, or what to compare, before any search. */
interface Preparation {
  /** The pair as the searches should see it; the pair itself if there is nothing to do. */
  RegistrationRequest prepare(RegistrationRequest pair, Workers workers);
}
