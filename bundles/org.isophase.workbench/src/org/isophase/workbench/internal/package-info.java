/** Starts the Eclipse application, and joins its window to the desk. */
@NullMarked
package org.isophase.workbench.internal;

import org.jspecify.annotations.NullMarked;
