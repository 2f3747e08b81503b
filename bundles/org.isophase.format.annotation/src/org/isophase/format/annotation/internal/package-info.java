/** Outlines drawn on pictures, in their pixels. */
@NullMarked
package org.isophase.format.annotation.internal;

import org.jspecify.annotations.NullMarked;
