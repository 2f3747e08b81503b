/**
 * Translation from the dominant singular vectors of the phase correlation tensor (Hoge and Westin,
 * 2005).
 */
@NullMarked
package org.isophase.method.hosvd.internal;

import org.jspecify.annotations.NullMarked;
