/** Refines and checks, on blocks, a result that was found on overviews of large images. */
@NullMarked
package org.isophase.engine.internal.blocks;

import org.jspecify.annotations.NullMarked;
