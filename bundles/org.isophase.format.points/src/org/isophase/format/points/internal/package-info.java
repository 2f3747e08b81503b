/** Lists of points as CSV, and in Slicer's and elastix's formats. */
@NullMarked
package org.isophase.format.points.internal;

import org.jspecify.annotations.NullMarked;
