/** Reads JPEG pictures. */
@NullMarked
package org.isophase.format.jpeg.internal;

import org.jspecify.annotations.NullMarked;
