/** The engine's parts: finding methods and formats, preparing a pair, and running a chain. */
@NullMarked
package org.isophase.engine.internal;

import org.jspecify.annotations.NullMarked;
