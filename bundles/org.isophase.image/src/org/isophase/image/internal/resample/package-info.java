/** The inner loops of resampling. They know indices and arrays, and nothing of space. */
@NullMarked
package org.isophase.image.internal.resample;

import org.jspecify.annotations.NullMarked;
