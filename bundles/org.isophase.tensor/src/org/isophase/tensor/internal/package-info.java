/** The kernels, the eigensolver, and the loops behind the workers. */
@NullMarked
package org.isophase.tensor.internal;

import org.jspecify.annotations.NullMarked;
