/** Interpolators, one-axis filters, the arithmetic of fields, and block matching. */
@NullMarked
package org.isophase.image.internal;

import org.jspecify.annotations.NullMarked;
