/** The default method, which composes the built-in ones. */
@NullMarked
package org.isophase.method.auto.internal;

import org.jspecify.annotations.NullMarked;
