/** Puts overlapping tiles together into one mosaic. */
@NullMarked
package org.isophase.job.stitch.internal;

import org.jspecify.annotations.NullMarked;
