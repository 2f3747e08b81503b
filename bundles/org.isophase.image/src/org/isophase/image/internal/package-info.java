/** One-axis filters and the Jacobians of fields, on plain arrays. */
@NullMarked
package org.isophase.image.internal;

import org.jspecify.annotations.NullMarked;
