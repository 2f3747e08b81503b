/** Fits a transform to landmarks alone. */
@NullMarked
package org.isophase.method.landmarks.internal;

import org.jspecify.annotations.NullMarked;
