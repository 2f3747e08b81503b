/** Follows the frames of a series, and takes their motion out. */
@NullMarked
package org.isophase.job.stabilize.internal;

import org.jspecify.annotations.NullMarked;
