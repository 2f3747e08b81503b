/** OME-Zarr 0.4 and 0.5, and the Zarr arrays beneath them. */
@NullMarked
package org.isophase.format.zarr.internal;

import org.jspecify.annotations.NullMarked;
