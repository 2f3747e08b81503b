/** Lists of points as CSV. */
@NullMarked
package org.isophase.format.points.internal;

import org.jspecify.annotations.NullMarked;
