package org.isophase.image.internal.resample;

import org.isophase.tensor.Shape;

/**
 * The way from a target's indices through a displacement field to a source's. The matrices are
 * homogeneous, in three dimensions.
 *
 * @param steps one array of the shape {@code nodes} for each axis
 * @param into takes the target's indices to the field's
 * @param onward takes those, with their steps added, to the source's
 * @param unbent does both, with no steps
 */
public record FieldPath(
    Shape nodes, float[][] steps, double[][] into, double[][] onward, double[][] unbent) {}
