/** Teem's NRRD files, as 3D Slicer and ITK use them. */
@NullMarked
package org.isophase.format.nrrd.internal;

import org.jspecify.annotations.NullMarked;
