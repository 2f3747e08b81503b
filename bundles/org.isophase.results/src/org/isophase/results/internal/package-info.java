/** Staging outputs, and the figures of a summary. */
@NullMarked
package org.isophase.results.internal;

import org.jspecify.annotations.NullMarked;
