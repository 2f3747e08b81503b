/** Places one slice in a volume. */
@NullMarked
package org.isophase.method.slice.internal;

import org.jspecify.annotations.NullMarked;
