package org.isophase.registration.model;

import java.util.List;

/** x */
public record FieldModel(List<Regulariser> regularisers, double stiffness)
    implements TransformModel {}
