/** The two implementations of the kernels, and the eigensolver. */
@NullMarked
package org.isophase.tensor.internal;

import org.jspecify.annotations.NullMarked;
