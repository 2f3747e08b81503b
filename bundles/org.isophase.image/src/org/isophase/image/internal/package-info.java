/** Interpolators and one-axis filters. */
@NullMarked
package org.isophase.image.internal;

import org.jspecify.annotations.NullMarked;
