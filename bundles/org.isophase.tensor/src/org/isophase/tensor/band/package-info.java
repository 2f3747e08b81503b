/** Linear maps along an axis, shared by smoothing and the wavelets. No API. */
@NullMarked
package org.isophase.tensor.band;

import org.jspecify.annotations.NullMarked;
