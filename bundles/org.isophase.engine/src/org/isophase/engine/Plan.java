package org.isophase.engine;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ProviderType;

/** A procedure that has been checked, with the steps of {@link Engine#register} one by one. */
@ProviderType
public interface Plan {
  /**
   * The memory that a prepared scan takes beside its image: a value, a standardised value and a
   * pyramid. Reserve it when reading, so that an image that cannot be registered is refused early.
   */
  double BYTES_PER_VOXEL = 9;

  /** The widest model of its methods. */
  Model model();

  /** Refuses a grid that is too small, or of a dimension that a method does not take. */
  void check(Grid grid, String name) throws InputException;

  /**
   * What the methods work on: an image's brightness, and of a series the mean frame. An image with
   * no structure is refused under its name.
   */
  Scan prepare(Image image, String name, Monitor monitor) throws InputException;

  /**
   * Runs the methods in turn, each with its own model. The last stage has the result.
   *
   * @param name of the pair, for a refusal
   */
  List<Stage> estimate(RegistrationRequest pair, String name, Monitor monitor)
      throws InputException;

  /**
   * Refines a result of two {@linkplain Overview overviews} on blocks of the images' first frames,
   * with the last method. What speaks against it there joins the doubts of its evidence.
   *
   * @param name of the pair, for a refusal
   */
  Stage refine(
      RegistrationRequest overviews,
      RegistrationResult result,
      LazyImage fixed,
      LazyImage moving,
      String name,
      Monitor monitor)
      throws InputException;

  /**
   * Passes the verdict on a result of the request's model.
   *
   * @param unit of lengths, for the reasons and the figures
   */
  Verdict judge(RegistrationRequest pair, RegistrationResult result, String unit, Workers workers);
}
