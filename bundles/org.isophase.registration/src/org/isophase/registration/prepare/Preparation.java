package org.isophase.registration.prepare;

import java.util.List;
import java.util.function.Consumer;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.PlainPose;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * Leaves out of a pair what would match whatever the scans show: the outline of an aperture,
 * padding, and the {@link InstrumentPattern}. Methods and the verdict must see the same pair, so it
 * is prepared once and marked.
 */
public final class Preparation {
  private Preparation() {}

  /** The prepared pair. One that is marked as prepared is returned as it is. */
  public static RegistrationRequest of(RegistrationRequest pair, Workers workers) {
    return of(pair, _ -> {}, workers);
  }

  /**
   * The pair for a search. If the caller has set nothing and the scans {@linkplain PlainMatch match
   * plainly}, it has their pose, and no aperture or pattern is sought.
   *
   * @param notes takes a sentence for the user about any pattern that is removed
   */
  public static RegistrationRequest forSearch(
      RegistrationRequest pair, Consumer<String> notes, Workers workers) {
    boolean free =
        !pair.isPrepared()
            && pair.dimension() <= 3
            && pair.model() != Model.DEFORMABLE
            && pair.intent() == Intent.SEARCH
            && pair.settings().texts().isEmpty()
            && pair.guidance().isEmpty();
    return free && PlainMatch.of(pair, workers).orElse(null) instanceof PlainPose pose
        ? unpadded(pair, workers).withPlainPose(pose)
        : of(pair, notes, workers);
  }

  /** The prepared pair, with a sentence for the user about any pattern that is removed. */
  public static RegistrationRequest of(
      RegistrationRequest pair, Consumer<String> notes, Workers workers) {
    if (pair.isPrepared()) {
      return pair;
    }
    List<Scan> scans = List.of(pair.fixed(), pair.moving());
    List<Scan> open = workers.map(2, k -> withinAperture(scans.get(k), scans.get(1 - k), workers));
    Scan fixed = open.getFirst();
    Scan moving = open.getLast();
    if (pair.dimension() == 2 && fixed.grid().shape().equals(moving.grid().shape())) {
      var pattern =
          InstrumentPattern.find(
              List.of(fixed.pyramid().finest(), moving.pyramid().finest()), workers);
      if (!pattern.isEmpty()) {
        notes.accept("Ignored as the instrument's: " + pattern + ".");
        List<ScalarImage> rest =
            pattern.removedFrom(
                List.of(fixed.pyramid().finest(), moving.pyramid().finest()), workers);
        fixed = showing(fixed, rest.getFirst(), workers);
        moving = showing(moving, rest.getLast(), workers);
      }
    }
    return unpadded(pair.withScans(fixed, moving), workers);
  }

  private static RegistrationRequest unpadded(RegistrationRequest pair, Workers workers) {
    return pair.withScans(
            Padding.removed(pair.fixed(), workers), Padding.removed(pair.moving(), workers))
        .asPrepared();
  }

  private static Scan withinAperture(Scan scan, Scan other, Workers workers) {
    return scan.mask().isPresent()
        ? scan
        : Aperture.of(scan.pyramid(), other.pyramid(), workers)
            .map(open -> Scan.of(scan.image(), open, workers))
            .orElse(scan);
  }

  private static Scan showing(Scan scan, ScalarImage values, Workers workers) {
    return scan.mask()
        .map(mask -> Scan.of(values, mask, workers))
        .orElseGet(() -> Scan.of(values, workers));
  }
}
