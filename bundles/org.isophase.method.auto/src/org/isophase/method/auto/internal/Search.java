package org.isophase.method.auto.internal;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;

/**
 * One way to find where the moving scan may lie.
 *
 * @param name where its starts come from, as the report says it
 * @param cost its rough time on a volume, with that of refining the headers' pose as 1
 * @param least the narrowest model that it serves
 */
record Search(String name, double cost, Model least, Finder finder) {
  /** The work of a search. */
  interface Finder {
    /** Poses from fixed to moving points, refined far enough to be compared. */
    List<AffineTransform> starts(RegistrationRequest pair, Runs runs, Monitor monitor)
        throws RegistrationException;
  }

  boolean serves(RegistrationRequest pair) {
    return pair.model().compareTo(least) >= 0;
  }
}
