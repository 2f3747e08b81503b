/**
 * N-dimensional arrays, their higher-order singular value decomposition, and the worker threads and
 * vector kernels that every hot loop is built on. Arrays are flat, with the first axis varying
 * fastest.
 */
@NullMarked
package org.isophase.tensor;

import org.jspecify.annotations.NullMarked;
