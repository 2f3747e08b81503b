package org.isophase.method.auto.internal;

import java.util.List;
import java.util.function.Predicate;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;

/**
 * One way to find where the moving scan may lie.
 *
 * @param name as the report says it
 * @param cost its rough time, with that of refining the given pose as 1
 * @param serves whether it is meant for a pair and its model
 * @param wanted whether it is worth its cost, as the ranking stands
 */
record Search(
    String name,
    double cost,
    Predicate<RegistrationRequest> serves,
    Predicate<Ranking> wanted,
    Finder finder) {
  /** The work of a search. */
  interface Finder {
    /** Poses from fixed to moving points, refined far enough to be compared. */
    List<AffineTransform> poses(Ranking sofar, Monitor monitor);
  }
}
