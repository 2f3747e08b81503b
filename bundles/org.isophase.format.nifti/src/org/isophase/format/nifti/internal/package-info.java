/** NIfTI-1 and NIfTI-2, as single files and as pairs, plain or compressed. */
@NullMarked
package org.isophase.format.nifti.internal;

import org.jspecify.annotations.NullMarked;
