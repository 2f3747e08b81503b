/** The checks and their measures. */
@NullMarked
package org.isophase.verdict.internal;

import org.jspecify.annotations.NullMarked;
