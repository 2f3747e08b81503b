package org.isophase.api;

import java.util.Locale;
import org.isophase.image.AffineTransform;
import org.isophase.image.PointPairs;

/** A family of transforms. Each contains the ones before it. */
public enum Model {
  /** A shift. */
  TRANSLATION,
  /** A rotation and a shift. */
  RIGID,
  /** A rigid motion and one scale. */
  SIMILARITY,
  /** Any linear map and a shift. */
  AFFINE,
  /** A smooth displacement of each point. */
  DEFORMABLE;

  /**
   * The linear transform of this family that fits points best; of a deformation, the affine one.
   * What they leave open is taken from the guess.
   */
  public AffineTransform fit(PointPairs points, AffineTransform guess) {
    return switch (this) {
      case TRANSLATION -> points.fitTranslation(guess);
      case RIGID -> points.fitRigid(guess);
      case SIMILARITY -> points.fitSimilarity(guess);
      case AFFINE, DEFORMABLE -> points.fitAffine(guess);
    };
  }

  /** The name in lower case, as the command line and {@code result.json} spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
