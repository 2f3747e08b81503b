package org.isophase.engine;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ProviderType;

/** A finished registration and its verdict. Immutable. */
@ProviderType
public interface Alignment {
  /** Whether the result can be trusted. Look at it before using the rest. */
  Verdict verdict();

  /**
   * The whole mapping in LPS, such that {@code registered(x) = moving(fixedToMoving(x))}. It is an
   * {@link AffineTransform}, or for the deformable model a {@link DisplacementField}.
   */
  Transform fixedToMoving();

  /** The mapping; of a deformation, its linear part. */
  AffineTransform linear();

  /** The motion of the fixed image's centre under the linear part. */
  Motion motion();

  /** The moving image on the fixed grid, resampled anew at each call, linearly and on all cores. */
  Image registered();

  /** The same with another interpolation, and with these threads. */
  Image registered(Interpolation interpolation, Workers workers);

  /**
   * Of a deformation: on the fixed grid, how far it may be wrong. It is made anew at each call;
   * {@link Verdict#uncertainty} sums it up.
   */
  Optional<Image> uncertainty(Workers workers);

  /**
   * The channel of the fixed or the moving image that was registered, whether the task named it or
   * the engine found it; empty if it was the image's brightness.
   */
  Optional<Integer> channel(Task.Role role);

  /** The widest model that was estimated. */
  Model model();

  /** The runs of the procedure's methods, with their evidence. */
  List<Stage> stages();

  /** Guesses and oddities that did not stop the work, sorted. */
  List<String> warnings();

  /** The similarity where the headers place the images. */
  Similarity before();

  /** The similarity under the result. */
  Similarity after();

  /** The share of the fixed field of view that the moving one covers. */
  double overlap();

  /**
   * The scans that were judged, with nothing left out by preparation, for drawing: single slices
   * are pictures, and series in time are a frame of each.
   */
  RegistrationRequest judgedPair();

  /** The mapping between the scans of {@link #judgedPair}. */
  Transform judgedTransform();
}
