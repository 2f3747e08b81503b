/** Reads what jobs have written, and keeps the decisions of a review. It knows no window. */
@NullMarked
package org.isophase.workbench.internal.stored;

import org.jspecify.annotations.NullMarked;
