package org.isophase.workbench;

import java.util.List;
import org.isophase.api.MethodDescription;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Mask;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What the command {@code org.isophase.register} will do. It follows the window, so it can be kept.
 * The user can undo a change of the start, the landmarks or a mask.
 */
@ProviderType
public interface NextRun {
  /** The methods that can be chosen, ordered by id. */
  List<MethodDescription> methodChoices();

  /** At least one of those methods, a model that the last of them has, and the settings. */
  Procedure procedure();

  /**
   * Chooses the methods, the model and the settings. A setting of a method that does not take part
   * is kept but not used, and one that is not allowed is refused when the run begins.
   */
  void setProcedure(Procedure procedure);

  /** Where the run begins. The identity leaves the images where their headers place them. */
  AffineTransform start();

  /**
   * Lets the run begin elsewhere.
   *
   * @throws IllegalStateException unless both images are open
   */
  void setStart(AffineTransform fixedToMoving);

  /**
   * The start as it is shown: in a deformable model, the thin-plate spline through any landmarks.
   */
  Transform shownStart();

  /** The landmarks that both images have and that are switched on. They guide the run. */
  PointPairs landmarks();

  /**
   * Replaces all landmarks, and fits the start to them in the chosen model.
   *
   * @throws IllegalStateException unless both images are open
   */
  void setLandmarks(List<Landmark> all);

  /** Whether only a part of an image will count. */
  boolean isMasked(Role role);

  /**
   * Lets an image count only inside a mask, which is placed by its own grid. A mask that covers
   * nothing of the image lets all of it count again.
   *
   * @throws IllegalStateException unless both images are open
   */
  void setMask(Role role, Mask mask);
}
