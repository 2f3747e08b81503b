/** Undoes the distortion of echo-planar scans. */
@NullMarked
package org.isophase.job.unwarp.internal;

import org.jspecify.annotations.NullMarked;
