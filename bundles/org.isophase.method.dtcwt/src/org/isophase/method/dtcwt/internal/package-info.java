/** Deformable registration on the phase of dual-tree complex wavelets. */
@NullMarked
package org.isophase.method.dtcwt.internal;

import org.jspecify.annotations.NullMarked;
