package org.isophase.registration.model;

import java.util.Optional;
import org.isophase.api.Model;

/** The built-in models. */
public final class Models {
  /** Against a metric's log-likelihood, so the field gives way as far as the scans are clear. */
  private static final double VARIATION_WEIGHT = 0.35;

  private Models() {}

  /** A linear family, or the default field for {@link Model#DEFORMABLE}. */
  public static TransformModel of(Model model) {
    return model == Model.DEFORMABLE ? field() : new LinearModel(model);
  }

  /**
   * The default field: a smooth one, which invents no motion, against one of least total variation,
   * which follows organs that slide, swell or differ between people.
   */
  public static FieldModel field() {
    return new FieldModel(
        Regularisers.learntSpectrum(),
        Optional.of(new Regularisers.TotalVariation(VARIATION_WEIGHT)),
        1,
        Optional.empty(),
        Optional.empty());
  }

  /** A field under one regulariser. */
  public static FieldModel field(Regulariser regulariser) {
    return new FieldModel(regulariser, Optional.empty(), 1, Optional.empty(), Optional.empty());
  }
}
