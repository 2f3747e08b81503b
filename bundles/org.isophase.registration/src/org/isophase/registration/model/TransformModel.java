package org.isophase.registration.model;

/** The transforms that a fit may choose from. {@link Models} makes them. */
public sealed interface TransformModel permits LinearModel, FieldModel {}
