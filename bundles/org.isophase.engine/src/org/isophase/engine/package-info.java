/**
 * Registration as a library: images in memory go in, and a judged result comes out. Start at {@link
 * org.isophase.engine.Engine}.
 */
@NullMarked
package org.isophase.engine;

import org.jspecify.annotations.NullMarked;
