/** Measures a transform of any origin: overlap, distances, change of volume and folds. */
@NullMarked
package org.isophase.job.evaluate.internal;

import org.jspecify.annotations.NullMarked;
