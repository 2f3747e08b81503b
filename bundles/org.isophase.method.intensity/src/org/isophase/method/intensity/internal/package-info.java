/** Registration by optimising a measure of how well the intensities agree. */
@NullMarked
package org.isophase.method.intensity.internal;

import org.jspecify.annotations.NullMarked;
