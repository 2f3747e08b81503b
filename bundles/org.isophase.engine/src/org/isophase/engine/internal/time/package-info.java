/** Frames as a fourth axis. */
@NullMarked
package org.isophase.engine.internal.time;

import org.jspecify.annotations.NullMarked;
