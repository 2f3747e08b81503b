/** Starts the Eclipse application, and joins its window to the open work. */
@NullMarked
package org.isophase.workbench.internal;

import org.jspecify.annotations.NullMarked;
