package org.isophase.api;

import org.isophase.image.AffineTransform;

/**
 * A pose under which two scans match so plainly that no search could find a better one.
 *
 * @param fixedToMoving right to a small part of a voxel
 * @param samples the points that a fit needs to reach full precision in these scans' noise; 0 if
 *     the pose has it already
 */
public record PlainPose(AffineTransform fixedToMoving, int samples) {}
