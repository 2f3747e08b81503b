package org.isophase.registration.model;

import java.util.List;
import org.isophase.api.Model;

/** The built-in models. */
public final class Models {
  private Models() {}

  /** A linear family, or the default field for {@link Model#DEFORMABLE}. */
  public static TransformModel of(Model model) {
    return model == Model.DEFORMABLE ? field() : new LinearModel(model);
  }

  /** The default field. */
  public static FieldModel field() {
    return new FieldModel(
        List.of(Regularisers.learntSpectrum(), Regularisers.totalVariation(0.1)), 1);
  }

  /** A field under one regulariser. */
  public static FieldModel field(Regulariser regulariser) {
    return new FieldModel(List.of(regulariser), 1);
  }
}
