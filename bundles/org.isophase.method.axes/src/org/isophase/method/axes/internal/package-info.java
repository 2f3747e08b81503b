/** Registration by the principal axes of an object. */
@NullMarked
package org.isophase.method.axes.internal;

import org.jspecify.annotations.NullMarked;
