/** Surfaces and streamlines. */
@NullMarked
package org.isophase.format.surface.internal;

import org.jspecify.annotations.NullMarked;
