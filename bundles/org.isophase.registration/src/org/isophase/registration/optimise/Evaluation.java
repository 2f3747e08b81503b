package org.isophase.registration.optimise;

import org.isophase.image.AffineTransform;

/**
 * The cost of one linear transform.
 *
 * @param gradient by the parameters of the model
 * @param compared the number of sample points that fell inside the moving image
 */
public record Evaluation(
    AffineTransform fixedToMoving, double cost, double[] gradient, int compared) {}
