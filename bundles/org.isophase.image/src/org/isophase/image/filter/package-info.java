/** Smoothing, pyramids and changes of contrast. */
@NullMarked
package org.isophase.image.filter;

import org.jspecify.annotations.NullMarked;
