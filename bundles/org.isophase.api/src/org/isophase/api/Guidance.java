package org.isophase.api;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isophase.image.Mask;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;

/**
 * What is known of a pair beyond its two scans, all in the physical space of the request. Regions
 * to leave out are not here: they are part of each scan's mask. Immutable; start from {@link
 * #NONE}.
 *
 * @param pairs further contrasts or channels, which the same transform must align
 * @param labels label maps in which equal numbers mark the same structure, and 0 none
 * @param landmarks points that the transform must take to their partners
 * @param rigid a region of the fixed space that a deformation may move but not bend
 * @param axis a unit vector in the fixed space, the only direction in which a deformation may move
 *     points before its linear part
 */
public record Guidance(
    List<ScanPair> pairs,
    Optional<LabelMaps> labels,
    PointPairs landmarks,
    Optional<Mask> rigid,
    Optional<double[]> axis) {
  /** Nothing but the two scans. */
  public static final Guidance NONE =
      new Guidance(
          List.of(), Optional.empty(), PointPairs.NONE, Optional.empty(), Optional.empty());

  /** The kinds of guidance, by which a method says what it follows. */
  public enum Kind {
    PAIRS("further images or channels"),
    LABELS("label maps"),
    LANDMARKS("landmarks"),
    RIGID("rigid regions"),
    AXIS("one axis");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /**
   * A further pair of scans. The engine gives each the grid and the mask of its side's main scan.
   */
  public record ScanPair(Scan fixed, Scan moving) {}

  /** Two label maps. The engine gives each the grid of its side's main scan. */
  public record LabelMaps(ScalarImage fixed, ScalarImage moving) {
    /** The numbers that both maps hold, with the background's 0 if both have one. */
    public Set<Float> shared() {
      Set<Float> shared = numbers(fixed);
      shared.retainAll(numbers(moving));
      return shared;
    }

    private static Set<Float> numbers(ScalarImage labels) {
      Set<Float> numbers = new HashSet<>();
      float last = Float.NaN;
      for (float label : labels.values()) {
        if (label != last) {
          numbers.add(label);
          last = label;
        }
      }
      return numbers;
    }
  }

  /** Copies the list. */
  public Guidance {
    pairs = List.copyOf(pairs);
  }

  /** This guidance and a further pair of scans. */
  public Guidance withPair(Scan fixed, Scan moving) {
    return new Guidance(
        Evidence.append(pairs, new ScanPair(fixed, moving)), labels, landmarks, rigid, axis);
  }

  /** This guidance with label maps. */
  public Guidance withLabels(ScalarImage fixed, ScalarImage moving) {
    return new Guidance(pairs, Optional.of(new LabelMaps(fixed, moving)), landmarks, rigid, axis);
  }

  /** This guidance with landmarks. */
  public Guidance withLandmarks(PointPairs points) {
    return new Guidance(pairs, labels, points, rigid, axis);
  }

  /** This guidance with a region that stays rigid. */
  public Guidance withRigid(Mask region) {
    return new Guidance(pairs, labels, landmarks, Optional.of(region), axis);
  }

  /** This guidance with a deformation along one unit vector only. */
  public Guidance withAxis(double... direction) {
    return new Guidance(pairs, labels, landmarks, rigid, Optional.of(direction.clone()));
  }

  /** Whether a kind of guidance is given. */
  public boolean has(Kind kind) {
    return switch (kind) {
      case PAIRS -> !pairs.isEmpty();
      case LABELS -> labels.isPresent();
      case LANDMARKS -> landmarks.size() > 0;
      case RIGID -> rigid.isPresent();
      case AXIS -> axis.isPresent();
    };
  }

  /** Whether none is given. */
  public boolean isEmpty() {
    return Arrays.stream(Kind.values()).noneMatch(this::has);
  }

  /**
   * The guidance for the scans exchanged. The rigid region and the axis belong to the fixed space,
   * and are dropped.
   */
  public Guidance reversed() {
    return new Guidance(
        pairs.stream().map(pair -> new ScanPair(pair.moving, pair.fixed)).toList(),
        labels.map(maps -> new LabelMaps(maps.moving, maps.fixed)),
        landmarks.reversed(),
        Optional.empty(),
        Optional.empty());
  }
}
