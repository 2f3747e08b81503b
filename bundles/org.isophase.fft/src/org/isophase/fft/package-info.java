/**
 * Discrete Fourier transforms of any rank and size, and the windows, phase ramps and correlation
 * surfaces that go with them.
 */
@NullMarked
package org.isophase.fft;

import org.jspecify.annotations.NullMarked;
