/**
 * Kingsbury's dual-tree complex wavelet transform, whose magnitudes hardly change under a shift and
 * whose phases follow it.
 */
@NullMarked
package org.isophase.wavelet;

import org.jspecify.annotations.NullMarked;
