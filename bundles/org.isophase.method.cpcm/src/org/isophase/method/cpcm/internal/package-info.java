/** Rigid registration by cylindrical phase correlation. */
@NullMarked
package org.isophase.method.cpcm.internal;

import org.jspecify.annotations.NullMarked;
